// The getters of CaseTable.

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <system_error>

#include "io/case/case_file.hpp"
#include "io/case/case_table.hpp"
#include "io/files/file_patterns.hpp"
#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"
#include "model/grid/validate.hpp"

namespace railwatt {

using Type = TomlNode::Type;

std::optional<double> CaseTable::number_in(const TomlNode& node, std::string_view key,
                                           Range range) const {
  const bool is_switch = node.type == Type::boolean && range == Range::on_off;
  if (node.type != Type::number && !is_switch) return mistyped(key, node, "a number");
  if (admits(range, node.number)) return node.number;
  fault(key, fmt::format("{} {}", key, objection(range, node.number)));
  return std::nullopt;
}

std::optional<double> CaseTable::number(std::string_view key, Range range, Need need) const {
  const TomlNode* node = find(key, need);
  return node != nullptr ? number_in(*node, key, range) : std::nullopt;
}

std::optional<double> CaseTable::number(std::string_view key, double least, double most,
                                        Need need) const {
  const std::optional<double> value = number(key, Range::any, need);
  if (!value || (*value >= least && *value <= most)) return value;
  return mistyped(key, *find(key), fmt::format("between {} and {}", least, most));
}

std::optional<std::int64_t> CaseTable::integer(std::string_view key, std::int64_t least,
                                               std::int64_t most, Need need) const {
  const TomlNode* node = find(key, need);
  if (node == nullptr) return std::nullopt;
  if (node->whole && *node->whole >= least && *node->whole <= most) return node->whole;
  return mistyped(key, *node,
                  fmt::format("a whole number from {} to the limit of {}", least, most));
}

std::optional<std::string> CaseTable::text(std::string_view key, Need need) const {
  const TomlNode* node = find(key, need);
  if (node == nullptr) return std::nullopt;
  if (node->type == Type::table || node->type == Type::array) return mistyped(key, *node, "text");
  if (!node->text.empty() || need != Need::required) return node->text;
  fault(key, fmt::format("{} is empty", key));
  return std::nullopt;
}

std::optional<std::vector<std::string>> CaseTable::texts(std::string_view key, Need need) const {
  const TomlNode* node = find(key, need);
  if (node == nullptr) return std::nullopt;
  std::vector<std::string> values;
  for (const TomlNode& element :
       node->type == Type::array ? std::span(node->children) : std::span(node, 1)) {
    if (element.type == Type::table || element.type == Type::array)
      return mistyped(key, element, "text, or a list of texts");
    values.push_back(element.text);
  }
  return values;
}

std::optional<int> CaseTable::choice(std::string_view key,
                                     std::initializer_list<std::string_view> words) const {
  const std::optional<std::string> word = text(key);
  if (!word) return std::nullopt;
  if (const auto* found = std::ranges::find(words, folded(*word), folded); found != words.end())
    return static_cast<int>(found - words.begin());
  std::string choices;
  for (const std::string_view other : words)
    choices += (choices.empty() ? "" : " or ") + in_quotes(other);
  return mistyped(key, *find(key), choices);
}

std::optional<std::filesystem::path> CaseTable::path(std::string_view key, Need need) const {
  std::optional<std::string> written = text(key, need);
  if (!written) return std::nullopt;
  std::ranges::replace(*written, '\\', '/');
  std::filesystem::path found = file_->folder / *written;
  if (std::error_code error; !std::filesystem::exists(found, error)) {
    const std::string cause = fmt::format("{}: {}", found.lexically_normal().string(),
                                          error ? error.message() : "no such file");
    if (file_->file_faults.insert(cause).second) fault(key, cause);
    return std::nullopt;
  }
  file_->named_files.insert(found);
  return found;
}

std::optional<std::vector<std::filesystem::path>> CaseTable::paths(std::string_view key,
                                                                   Need need) const {
  const std::optional<std::vector<std::string>> patterns = texts(key, need);
  if (!patterns) return std::nullopt;
  if (patterns->empty() || std::ranges::count(*patterns, "") > 0) {
    fault(key, fmt::format("{} is empty", key));
    return std::nullopt;
  }
  try {
    std::vector<std::filesystem::path> found = find_files(file_->folder, *patterns);
    file_->named_files.insert(found.begin(), found.end());
    return found;
  } catch (const InputError& error) {
    if (file_->file_faults.insert(error.what()).second) fault(key, error.what());
    return std::nullopt;
  }
}

std::optional<std::chrono::local_days> CaseTable::date(std::string_view key) const {
  const std::optional<std::string> written = text(key);
  if (!written) return std::nullopt;
  const std::optional<TimeSpan> span = parse_time_span(*written);
  if (!span || span->end || span->start.has_clock || span->start.order_matters)
    return mistyped(key, *find(key), "a date like 2024-05-13");
  return std::chrono::floor<std::chrono::days>(span->start.local);
}

std::optional<std::vector<double>> CaseTable::numbers_in(const TomlNode& node, std::string_view key,
                                                         Range range) const {
  if (node.type != Type::array) return mistyped(key, node, "a list of numbers");
  std::vector<double> values;
  for (const TomlNode& element : node.children) {
    const std::optional<double> value = number_in(element, key, range);
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values;
}

std::optional<std::vector<double>> CaseTable::numbers(std::string_view key, Range range,
                                                      Need need) const {
  const TomlNode* node = find(key, need);
  return node != nullptr ? numbers_in(*node, key, range) : std::nullopt;
}

std::optional<std::vector<std::vector<double>>> CaseTable::rows(std::string_view key,
                                                                int width) const {
  const TomlNode* node = find(key);
  if (node == nullptr) return std::nullopt;
  const auto fits = [&](const TomlNode& row) { return std::ssize(row.children) == width; };
  if (node->type != Type::array || !std::ranges::all_of(node->children, fits))
    return mistyped(key, *node, fmt::format("a list of lists, each of {} numbers", width));
  std::vector<std::vector<double>> values;
  for (const TomlNode& row : node->children) {
    auto numbers = numbers_in(row, key, Range::any);
    if (!numbers) return std::nullopt;
    values.push_back(*std::move(numbers));
  }
  return values;
}

std::optional<TimeZone> CaseTable::time_zone(std::string_view key) const {
  const std::optional<std::string> name = text(key);
  try {
    if (name) return find_time_zone(*name);
  } catch (const InputError& error) {
    fault(key, fmt::format("{} {}", key, error.what()));
  }
  return std::nullopt;
}

CsvDialect CaseTable::spelling() const {
  CsvDialect spelling{.zone = time_zone("timezone")};
  if (const std::optional<std::string> format = text("date_format")) {
    spelling.date_order = date_order(*format);
    if (!spelling.date_order)
      mistyped("date_format", *find("date_format"), R"(a format like "%d/%m/%Y")");
  }
  if (const std::optional<int> mark = choice("decimal", {".", ","}))
    spelling.decimal_mark = ".,"[*mark];
  return spelling;
}

std::optional<Series> CaseTable::series(std::string_view key, Range range, Need need,
                                        Role role) const {
  TomlNode* node = find(key, need);
  if (node == nullptr) return std::nullopt;
  if (node->type == Type::text || node->type == Type::array)
    return mistyped(key, *node, R"(a number or { file = "…", column = "…" })");
  if (node->type != Type::table) {
    const std::optional<double> value = number_in(*node, key, range);
    return value ? std::optional(Series::constant(*value)) : std::nullopt;
  }
  std::optional<Series> found = inner(key, node).column_series(role);
  if (!found) node_->faulty.emplace_back(key);
  return found;
}

std::optional<Series> CaseTable::column_series(Role role) const {
  const auto file = path("file", Need::required);
  const auto column = text("column", Need::required);
  Series series{.scale = number("scale", Range::any).value_or(1),
                .offset = number("offset", Range::any).value_or(0)};
  Selection selection{text("time_column").value_or("")};
  const CaseTable where = table("where");
  for (const std::string& heading : where.keys())
    selection.where[heading] = where.text(heading).value_or("");
  const ColumnRequest request{file.value_or(""), column.value_or(""), selection, spelling(),
                              role == Role::level};
  if (!file || !node_->faulty.empty()) return std::nullopt;
  try {
    series.samples = file_->series.read(request, file_->zone);
    return series;
  } catch (const InputError& error) {
    if (file_->file_faults.insert(error.what()).second) fault("file", error.what());
    return std::nullopt;
  }
}

}  // namespace railwatt
