#include "io/series/number_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/series/headings.hpp"
#include "io/text/number.hpp"
#include "io/text/scanner.hpp"
#include "model/error.hpp"
#include "model/series.hpp"

namespace railwatt {
namespace {

/// Whether those who write such separators and dates mean a decimal by `mark`.
bool is_customary(char mark, char separator, DateStyle style) {
  if (mark == '.') return separator == ',' || style != DateStyle::dotted;
  return style == DateStyle::dotted || (separator != ',' && style != DateStyle::english);
}

}  // namespace

DateStyle date_style(std::string_view stamp) {
  Scanner in{stamp};
  if (!in.digits().empty() && in.skip(".")) return DateStyle::dotted;
  const bool has_half_day = stamp.ends_with("AM") || stamp.ends_with("PM");
  return has_half_day || !Scanner{stamp}.at_digit() ? DateStyle::english : DateStyle::neutral;
}

NumberReader::NumberReader(const CsvTable& table, std::vector<int> rows, DateStyle style)
    : table_(&table), rows_(std::move(rows)), style_(style) {}

std::vector<double> NumberReader::read(int column, std::string_view name,
                                       std::optional<char> given_mark, Findings& findings) {
  const char mark = given_mark ? *given_mark : decimal_mark(column, name, findings);
  std::vector<double> values;
  values.reserve(rows_.size());
  bool has_warned = false;
  for (const int row : rows_) {
    const std::string_view cell = table_->cell(row, column);
    values.push_back(is_missing(cell) ? unknown : parse_number(cell, mark).value_or(unknown));
    if (!std::isnan(values.back()) || is_missing(cell) || std::exchange(has_warned, true)) continue;
    findings.warn(table_->located(
        row,
        fmt::format("column {}: {} is not a number with the decimal mark \"{}\", so it is a gap",
                    in_quotes(name), in_quotes(cell), mark)));
  }
  return values;
}

/// The cells vote, so that one slip does not turn the reading of all others.
NumberReader::Evidence NumberReader::examine(int column) const {
  constexpr int decisive_lead = 20;
  Evidence found;
  int lead_of_points = 0;
  for (const int row : rows_) {
    const std::string_view cell = table_->cell(row, column);
    const auto [mark, certain] = mark_evidence(cell);
    if (certain) lead_of_points += mark == '.' ? 1 : -1;
    if (certain && lead_of_points != 0) found.certain = lead_of_points > 0 ? '.' : ',';
    if (std::abs(lead_of_points) == decisive_lead) break;
    if (!certain && mark != 0 && found.doubtful_row < 0) found.doubtful_row = row;
    if (cell.size() > 3 && std::ranges::all_of(cell, is_digit)) found.ungrouped = true;
  }
  return found;
}

/// 0 if no column proves one, or if they differ.
char NumberReader::mark_of_file() {
  if (mark_of_file_) return *mark_of_file_;
  constexpr int most_columns = 200;
  int width = 0;
  for (const int row : rows_) width = std::max(width, table_->width(row));
  bool points = false;
  bool commas = false;
  for (int column = 0; column < std::min(width, most_columns); ++column) {
    const bool may_hold_clocks = rows_[0] > 0 && names_time(table_->cell(rows_[0] - 1, column));
    const char mark = may_hold_clocks ? '\0' : examine(column).certain;
    points = points || mark == '.';
    commas = commas || mark == ',';
  }
  if (points == commas) return mark_of_file_.emplace('\0');
  return mark_of_file_.emplace(points ? '.' : ',');
}

char NumberReader::decimal_mark(int column, std::string_view name, Findings& findings) {
  const Evidence evidence = examine(column);
  if (evidence.certain != 0) return evidence.certain;
  if (evidence.doubtful_row < 0) return '.';
  const std::string_view cell = table_->cell(evidence.doubtful_row, column);
  const char written = mark_evidence(cell).mark;
  const char separator = table_->separator();
  if (evidence.ungrouped) return written;
  if (const char mark = mark_of_file(); mark != 0) return mark;

  const std::string doubt =
      table_->located(evidence.doubtful_row,
                      fmt::format(R"(column {}: the "{}" in {} may mark decimals or thousands)",
                                  in_quotes(name), written, in_quotes(cell)));
  if (!is_customary(written, separator, style_))
    throw InputError(doubt + R"(; set decimal = "." or decimal = ",")");
  if (separator != (written == '.' ? ',' : ';'))
    findings.warn(doubt + "; it is read as decimals, unless the key decimal says otherwise");
  return written;
}

}  // namespace railwatt
