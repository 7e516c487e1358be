// The getters of CaseTable for a series and for the keys that describe its files.

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "io/case/case_file.hpp"
#include "io/case/case_table.hpp"
#include "io/files/file_patterns.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt {

using Type = TomlNode::Type;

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
  std::optional<Series> found = inner(key, node).column_series(dimension_of_key(key), role);
  if (!found) node_->faulty.emplace_back(key);
  return found;
}

void CaseTable::fill_series() const {
  file_->series.fill();
}

CsvDialect CaseTable::dialect() const {
  CsvDialect dialect{.zone = time_zone("timezone"), .decimal_mark = decimal_mark()};
  if (const std::optional<std::string> format = text("date_format")) {
    dialect.date_order = date_order(*format);
    if (!dialect.date_order)
      mistyped("date_format", *find("date_format"), R"(a format like "%d/%m/%Y")");
  }
  return dialect;
}

std::optional<char> CaseTable::decimal_mark() const {
  const std::optional<int> mark = choice("decimal", {".", ","});
  return mark ? std::optional(".,"[*mark]) : std::nullopt;
}

ColumnName CaseTable::column_name(std::string_view key) const {
  const std::optional<std::string> name = text(key);
  return {name.value_or(""), name && find(key)->whole};
}

std::optional<Unit> CaseTable::unit(Dimension dimension) const {
  const std::optional<std::string> name = text("unit");
  if (!name) return std::nullopt;
  std::optional<Unit> named = parse_unit(*name);
  if (named && is_convertible(*named, dimension)) return named;
  fault("unit", fmt::format("unit {} {}", in_quotes(*name), why_not_convertible(named, dimension)));
  return std::nullopt;
}

bool CaseTable::names_absent_file() const {
  const auto is_absent = [&](const std::string& pattern) {
    return matching_files(file_->folder, pattern).empty();
  };
  const std::optional<std::vector<std::string>> patterns = texts("file");
  return patterns && !patterns->empty() && std::ranges::all_of(*patterns, is_absent);
}

std::optional<Series> CaseTable::column_series(Dimension dimension, Role role) const {
  // A live step must go on while a meter's file is being written, or is not there yet.
  const bool may_be_late = file_->live && role == Role::measured;
  const bool is_late = may_be_late && names_absent_file();
  ColumnRequest request;
  if (!is_late) request.files = paths("file", Need::required).value_or(request.files);
  if (file_->live) request.last_line = may_be_late ? LastLine::growing_numbers : LastLine::growing;

  request.column = column_name("column");
  const std::optional<double> scale = number("scale", Range::any);
  Series series{.scale = scale.value_or(1), .offset = number("offset", Range::any).value_or(0)};
  if (is_level(role)) request.kind = ValueKind::levels;
  if (const std::optional<Unit> given = unit(dimension)) {
    series.scale *= given->factor.value_or(1);
    if (given->dimension != dimension) request.kind = ValueKind::energies;
  } else if (!scale) {
    request.dimension = dimension;
  }
  request.sheet = text("sheet").value_or("");
  request.selection.time_column = column_name("time_column");
  const CaseTable where = table("where");
  for (const std::string& heading : where.keys())
    request.selection.where[heading] = where.text(heading).value_or("");
  request.dialect = dialect();
  if (const std::optional<int> side = choice("stamps", {"start", "end"}))
    request.dialect.stamps = static_cast<Stamps>(*side);

  if (!node_->faulty.empty() || (request.files.empty() && !is_late)) return std::nullopt;
  if (is_late) {
    const std::string name = (file_->folder / texts("file")->front()).lexically_normal().string();
    file_->findings.warn(name + ": no such file, so its measurements are missing");
    series.samples = std::make_shared<const Samples>(Samples{name, request.column.text});
    return series;
  }
  try {
    series.samples = file_->series.read(request, file_->zone);
    return series;
  } catch (const InputError& error) {
    if (file_->file_faults.insert(error.what()).second) fault("file", error.what());
    return std::nullopt;
  }
}

}  // namespace railwatt
