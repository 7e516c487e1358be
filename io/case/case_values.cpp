// The getters of CaseTable.

#include <fmt/core.h>

#include <algorithm>
#include <system_error>

#include "io/case/case_file.hpp"
#include "io/case/case_table.hpp"
#include "io/case/item_tables.hpp"
#include "io/files/file_patterns.hpp"
#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"
#include "model/grid/validate.hpp"

namespace railwatt {

using Type = TomlNode::Type;

namespace {

/// The elements of a list, or of a cell that holds several. Any other value is its only element.
std::vector<TomlNode> elements_of(const TomlNode& node) {
  if (node.type == Type::array) return node.children;
  return node.header && node.type != Type::table ? split_cell(node) : std::vector{node};
}

}  // namespace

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
  for (const TomlNode& element : elements_of(*node)) {
    if (element.type == Type::table || element.type == Type::array)
      return mistyped(key, element, "text, or a list of texts");
    values.push_back(element.text);
  }
  return values;
}

std::optional<int> CaseTable::choice(std::string_view key,
                                     std::span<const std::string_view> words) const {
  const std::optional<std::string> word = text(key);
  if (!word) return std::nullopt;
  if (const auto found = std::ranges::find(words, folded(*word), folded); found != words.end())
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
  if (node.type != Type::array && !node.header) return mistyped(key, node, "a list of numbers");
  std::vector<double> values;
  for (const TomlNode& element : elements_of(node)) {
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

}  // namespace railwatt
