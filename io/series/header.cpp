#include "io/series/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <string>
#include <tuple>

#include "io/series/headings.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "io/time/time_stamp.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

constexpr int most_header_rows = 200;

bool is_serial_time(std::string_view cell) {
  return parse_serial_time(cell).has_value();
}

bool has_number_beside(const CsvTable& table, int row, int column) {
  for (int k = 0; k < table.width(row); ++k) {
    if (k != column && is_number(table.cell(row, k))) return true;
  }
  return false;
}

bool has_words(const CsvTable& table, int row) {
  return std::ranges::any_of(table.cells(row), [](std::string_view cell) {
    return !is_missing(cell) && !is_stamp(cell) && !is_time_of_day(cell) && !is_number(cell);
  });
}

/// Whether a stamp is followed by another, by a time of day, by its own heading or by nothing.
bool data_go_on(const CsvTable& table, int row, int column, bool (*is_time)(std::string_view)) {
  if (row + 1 == table.rows()) return true;
  const std::string_view below = table.cell(row + 1, column);
  return is_time(below) || is_time_of_day(table.cell(row + 1, column + 1)) ||
         (row > 0 && !below.empty() && below == table.cell(row - 1, column));
}

/// Titles hold dates too, so the more that a row looks like data, the better: it has a stamp, a
/// number beside that, and more data below. -1 if no row has a stamp.
int likeliest_data_row(const CsvTable& table, bool (*is_time)(std::string_view)) {
  int best_row = -1;
  int best_score = 0;
  for (int row = 0; row < std::min(table.rows(), most_header_rows) && best_score < 4; ++row) {
    int column = 0;
    while (column < table.width(row) && !is_time(table.cell(row, column))) ++column;
    if (column == table.width(row)) continue;
    const int score = 1 + (data_go_on(table, row, column, is_time) ? 1 : 0) +
                      (has_number_beside(table, row, column) ? 2 : 0);
    if (score <= best_score) continue;
    best_score = score;
    best_row = row;
    // Rows without values may come first, and so may one whose stamp has a slip.
    const auto is_like_data = [&](int above) {
      const std::string_view cell = table.cell(above, column);
      if (above == 0)
        return is_stamp(cell) && is_stamp(table.cell(1, column)) && !has_words(table, 0);
      return !cell.empty() && (is_time(cell) || is_digit(cell.front()));
    };
    while (best_row > 0 && is_like_data(best_row - 1)) --best_row;
  }
  return best_row;
}

/// It spans the data, holds no dates, and names the time and the most columns. Of two such rows,
/// the lower holds units.
int find_naming_row(const CsvTable& table, int first_data_row) {
  int best_row = -1;
  std::tuple<int, bool, bool, std::size_t> best;
  for (int row = 0; row < first_data_row; ++row) {
    std::set<std::string_view> names;
    for (int k = 0; k < table.width(row); ++k) names.insert(table.cell(row, k));
    names.erase("");
    const int span = std::min(table.width(row), std::max(2, table.width(first_data_row)));
    const bool has_time = std::ranges::any_of(names, names_time) && !names_zone(table.cell(row, 0));
    const std::tuple merit(span, std::ranges::none_of(names, is_stamp), has_time, names.size());
    if (merit <= best) continue;
    best = merit;
    best_row = row;
  }
  return best_row;
}

/// The ways in which a heading may fit a name, from the strictest on.
enum class Match { exact, any_case, start, outline };

bool fits(std::string_view heading, std::string_view wanted, Match match) {
  switch (match) {
    case Match::exact:
      return heading == wanted;
    case Match::any_case:
      return folded(heading) == folded(wanted);
    case Match::start:
      return folded(heading).starts_with(folded(wanted));
    case Match::outline:
      break;
  }
  // A few letters must be certain, or any two Cyrillic words of one length would be alike.
  return std::ranges::count_if(wanted, is_letter) >= 3 &&
         outline(heading).starts_with(outline(wanted));
}

std::vector<int> matches(const CsvTable& table, int row, std::string_view wanted, Match match) {
  std::vector<int> columns;
  for (int k = 0; k < table.width(row); ++k) {
    if (fits(table.heading(row, k), wanted, match)) columns.push_back(k);
  }
  return columns;
}

}  // namespace

bool is_stamp(std::string_view cell) {
  return parse_time_span(cell) || parse_time_span(cell, DateOrder::month_first) ||
         parse_time_span(cell, DateOrder::year_first);
}

bool is_past_midnight(std::string_view cell) {
  auto span = parse_time_span(cell);
  if (!span) span = parse_time_span(cell, DateOrder::month_first);
  return span && span->start.local != std::chrono::floor<std::chrono::days>(span->start.local);
}

InputError no_data_error(const CsvTable& table) {
  if (table.rows() == 0) return InputError(table.name() + ": is empty");
  if (table.rows() == 1) return InputError(table.name() + ": has no rows below its header");
  return InputError(table.located(
      1,
      fmt::format("no column holds dates and times like 2024-05-13 14:00; this row starts with {}",
                  in_quotes(table.cell(1, 0)))));
}

Header::Header(const CsvTable& table, int first_data_row)
    : table_(&table),
      first_data_row_(first_data_row),
      row_(find_naming_row(table, first_data_row)) {}

std::optional<Header> Header::of(const CsvTable& table) {
  int row = likeliest_data_row(table, is_stamp);
  if (row < 0) row = likeliest_data_row(table, is_serial_time);
  return row < 0 ? std::nullopt : std::optional(Header(table, row));
}

std::string Header::title(int row) const {
  return fmt::format("{}: {}", table_->cell(row, 0), table_->cell(row, 1));
}

std::string Header::label(int column) const {
  return name(column).empty() ? fmt::format("column {}", column + 1) : in_quotes(name(column));
}

std::string Header::text(int column) const {
  std::string joined;
  for (int row = std::max(row_, 0); row < first_data_row_; ++row)
    (joined += table_->cell(row, column)) += ' ';
  return joined;
}

std::vector<int> Header::candidates(const ColumnName& wanted,
                                    const std::vector<int>& passed_over) const {
  std::vector<int> rows;
  if (row_ >= 0) rows.push_back(row_);
  for (int row = first_data_row_ - 1; row >= 0 && !wanted.is_position; --row) {
    // A header may have several rows, but a title has fewer cells than they.
    if (row != row_ && table_->width(row) >= width()) rows.push_back(row);
  }
  for (const int row : rows) {
    for (const Match match : {Match::exact, Match::any_case, Match::start, Match::outline}) {
      if (match >= Match::start && wanted.is_position) break;
      std::vector<int> columns = matches(*table_, row, wanted.text, match);
      if (match >= Match::start)
        std::erase_if(columns, [&](int k) { return std::ranges::count(passed_over, k) > 0; });
      if (!columns.empty()) return columns;
    }
  }
  const int position = parse_position(wanted.text);
  for (int row = std::max(row_, 0); position > 0 && row < table_->rows(); ++row) {
    if (position <= table_->width(row)) return {position - 1};
  }
  // A number beyond the last column may be a year that starts a heading.
  return wanted.is_position && position > width() ? candidates({wanted.text}, passed_over)
                                                  : std::vector<int>();
}

int Header::find(const ColumnName& wanted, const std::vector<int>& passed_over) const {
  const std::vector<int> columns = candidates(wanted, passed_over);
  if (columns.size() == 1) return columns.front();
  const auto refusal = [&](const std::string& cause) {
    return InputError(table_->located(std::max(row_, 0),
                                      fmt::format("column {} {}", in_quotes(wanted.text), cause)));
  };
  if (!columns.empty()) {
    const std::string_view first = name(columns[0]);
    const std::string_view second = name(columns[1]);
    throw refusal(fmt::format("is ambiguous: it fits {} and {}; {}give its position, {} or {}",
                              in_quotes(first), in_quotes(second),
                              first == second ? "" : "write more of its name, or ", columns[0] + 1,
                              columns[1] + 1));
  }
  if (row_ < 0)
    throw refusal("is missing: the file has no header, so give the column's position, from 1");
  std::vector<std::string> names;
  for (int k = 0; k < width(); ++k) {
    if (!name(k).empty() && std::ranges::count(passed_over, k) == 0) names.emplace_back(name(k));
  }
  throw refusal("is missing" + suggestion(wanted.text, names));
}

}  // namespace railwatt
