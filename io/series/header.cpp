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

/// Titles hold dates too, so the more that a row looks like data, the better: it has a stamp, a
/// number beside that, and a stamp or a time of day below. -1 if no row has a stamp.
int likeliest_data_row(const CsvTable& table, bool (*is_time)(std::string_view)) {
  int best_row = -1;
  int best_score = 0;
  for (int row = 0; row < std::min(table.rows(), most_header_rows) && best_score < 4; ++row) {
    int column = 0;
    while (column < table.width(row) && !is_time(table.cell(row, column))) ++column;
    if (column == table.width(row)) continue;
    const bool goes_on = row + 1 == table.rows() || is_time(table.cell(row + 1, column)) ||
                         is_time_of_day(table.cell(row + 1, column + 1));
    const int score = 1 + (goes_on ? 1 : 0) + (has_number_beside(table, row, column) ? 2 : 0);
    if (score <= best_score) continue;
    best_score = score;
    best_row = row;
    // Rows without values may come first, and so may one whose stamp has a slip.
    const auto is_like_data = [&](int above) {
      const std::string_view cell = table.cell(above, column);
      return !cell.empty() && (is_time(cell) || is_digit(cell.front()));
    };
    while (best_row > 1 && is_like_data(best_row - 1)) --best_row;
  }
  return best_row;
}

int find_first_data_row(const CsvTable& table) {
  if (table.rows() == 0) throw InputError(table.name() + ": is empty");
  int row = likeliest_data_row(table, is_stamp);
  if (row < 0) row = likeliest_data_row(table, is_serial_time);
  if (row == 0) throw InputError(table.located(0, "a header that names the columns is missing"));
  if (row > 0) return row;
  if (table.rows() == 1) throw InputError(table.name() + ": has no rows below its header");
  throw InputError(table.located(
      1,
      fmt::format("no column holds dates and times like 2024-05-13 14:00; this row starts with {}",
                  in_quotes(table.cell(1, 0)))));
}

/// It spans the data, holds no dates, and names the time and the most columns. Of two such rows,
/// the lower holds units.
int find_naming_row(const CsvTable& table, int first_data_row) {
  int best_row = 0;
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

Header::Header(const CsvTable& table)
    : table_(&table),
      first_data_row_(find_first_data_row(table)),
      row_(find_naming_row(table, first_data_row_)) {}

std::string Header::text(int column) const {
  std::string joined;
  for (int row = row_; row < first_data_row_; ++row) (joined += table_->cell(row, column)) += ' ';
  return joined;
}

int Header::find(std::string_view wanted, const std::vector<int>& passed_over) const {
  std::vector<int> rows{row_};
  for (int row = first_data_row_ - 1; row >= 0; --row) {
    // A header may have several rows, but a title has fewer cells than they.
    if (row != row_ && table_->width(row) >= table_->width(row_)) rows.push_back(row);
  }
  for (const int row : rows) {
    for (const Match match : {Match::exact, Match::any_case, Match::start, Match::outline}) {
      std::vector<int> columns = matches(*table_, row, wanted, match);
      if (match >= Match::start)
        std::erase_if(columns, [&](int k) { return std::ranges::count(passed_over, k) > 0; });
      if (columns.size() == 1) return columns.front();
      if (columns.empty()) continue;
      throw InputError(table_->located(
          row, fmt::format("column {} is ambiguous: it fits {} and {}; {}", in_quotes(wanted),
                           in_quotes(table_->heading(row, columns[0])),
                           in_quotes(table_->heading(row, columns[1])),
                           match >= Match::start ? "write more of its name" : "rename one")));
    }
  }
  std::vector<std::string> names;
  for (int k = 0; k < table_->width(row_); ++k) {
    if (!name(k).empty() && std::ranges::count(passed_over, k) == 0) names.emplace_back(name(k));
  }
  throw InputError(table_->located(
      row_, fmt::format("column {} is missing{}", in_quotes(wanted), suggestion(wanted, names))));
}

}  // namespace railwatt
