#include "io/series/time_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "io/series/headings.hpp"
#include "io/series/period_numbers.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "io/time/time_stamp.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

/// Judges the columns by their headings and their first two cells.
class TimeColumnFinder {
 public:
  TimeColumnFinder(const CsvTable& table, const Header& header, ColumnRange range,
                   const Selection& selection)
      : table_(table), header_(header), range_(range), selection_(selection) {}

  [[nodiscard]] TimeColumns find() const {
    const int chosen = selection_.time_column.text.empty() ? -1 : named_column();
    TimeColumns found;
    if (chosen >= 0 && is_clock(chosen)) found.clock = chosen;
    if (chosen >= 0 && parse_period_number(first(chosen))) found.period = chosen;
    found.date = chosen >= 0 && found.clock < 0 && found.period < 0 ? chosen : choose_date();
    if (found.clock < 0 && found.period < 0 && !tells_time_of_day(found.date)) {
      found.clock = first_where([&](int k) { return is_clock(k) && !is_end(k); });
      if (found.clock < 0) found.clock = first_where([&](int k) { return is_clock(k); });
      if (found.clock < 0) found.period = choose_period(found.date);
    }
    if (found.period >= 0)
      found.period_length =
          period_length(found.period, found.date).value_or(std::chrono::minutes(60));
    if (found.period_length == std::chrono::hours(1))
      found.quarter = first_where([&](int k) { return counts_quarters_of_hour(k); });
    found.zone = first_where([&](int k) { return is_zone(k); });
    const int start = found.clock >= 0 ? found.clock : found.date;
    found.end = first_where([&](int k) {
      return k > start && is_end(k) && (found.clock >= 0 ? is_clock(k) : is_stamp(first(k)));
    });
    return found;
  }

 private:
  [[nodiscard]] std::string_view first(int k) const {
    return table_.cell(header_.first_data_row(), k);
  }
  [[nodiscard]] std::string_view second(int k) const {
    return table_.cell(std::min(header_.first_data_row() + 1, table_.rows() - 1), k);
  }

  template <class Test>
  [[nodiscard]] std::vector<int> all_where(const Test& test) const {
    std::vector<int> columns;
    for (int k = range_.begin; k < std::min(range_.end, table_.width(header_.first_data_row()));
         ++k) {
      if (test(k)) columns.push_back(k);
    }
    return columns;
  }
  template <class Test>
  [[nodiscard]] int first_where(const Test& test) const {
    const std::vector<int> columns = all_where(test);
    return columns.empty() ? -1 : columns.front();
  }

  [[nodiscard]] bool is_end(int k) const { return may_name_end(header_.text(k)); }
  /// 14.00 and a spreadsheet's 0.5833 are times of day only under a heading like "Zeit".
  [[nodiscard]] bool is_clock(int k) const {
    const bool dotted = first(k).size() == 5 && first(k)[2] == '.';
    const bool fractions = parse_day_fraction(first(k)) && parse_day_fraction(second(k)) &&
                           (first(k).size() > 3 || second(k).size() > 3);
    return is_time_of_day(first(k)) || ((dotted || fractions) && names_time(header_.name(k)));
  }

  [[nodiscard]] int named_column() const {
    std::vector<int> columns = header_.candidates(selection_.time_column);
    std::erase_if(columns, [&](int k) { return k < range_.begin || k >= range_.end; });
    return columns.size() == 1 ? columns.front() : header_.find(selection_.time_column);
  }

  /// 1, 2, 3, 4, 1 under a heading like "Quarter", beside a column of hours.
  [[nodiscard]] bool counts_quarters_of_hour(int k) const {
    constexpr int rows_of_two_hours = 8;
    const int top = header_.first_data_row();
    if (!names_part_of_hour(header_.name(k)) || top + rows_of_two_hours > table_.rows())
      return false;
    std::multiset<int> numbers;
    for (int row = top; row < top + rows_of_two_hours; ++row)
      numbers.insert(parse_period_number(table_.cell(row, k)).value_or(PeriodNumber()).number);
    const auto counts_hours = [&](int other) {
      return other != k && period_in(header_.name(other)) == std::chrono::hours(1);
    };
    return numbers == std::multiset{1, 1, 2, 2, 3, 3, 4, 4} && first_where(counts_hours) >= 0;
  }

  /// By its heading, or else by how far it counts on the first whole day.
  [[nodiscard]] std::optional<std::chrono::minutes> period_length(int k, int date) const {
    constexpr int rows_of_two_days = 200;
    if (!parse_period_number(first(k)) || counts_quarters_of_hour(k)) return std::nullopt;
    const bool date_repeats = second(date) == first(date) || second(date).empty();
    const auto named = period_in(header_.name(k));
    if (named && (named == std::chrono::minutes(60) || date_repeats)) return named;
    const auto selects = [&](const auto& entry) {
      return header_.candidates({entry.first}) == std::vector{k};
    };
    if (!date_repeats || std::ranges::any_of(selection_.where, selects)) return std::nullopt;
    std::set<int> numbers;
    const int first_row = header_.first_data_row();
    for (int row = first_row; row < std::min(table_.rows(), first_row + rows_of_two_days); ++row) {
      if (const auto period = parse_period_number(table_.cell(row, k)))
        numbers.insert(period->number);
    }
    const bool counts = *numbers.begin() <= 1 && *numbers.rbegin() <= std::ssize(numbers);
    return counts ? length_of_periods(std::ssize(numbers)) : std::nullopt;
  }

  /// Of hours and quarter-hours, the finer.
  [[nodiscard]] int choose_period(int date) const {
    const std::vector<int> columns =
        all_where([&](int k) { return period_length(k, date).has_value(); });
    const auto finest = std::ranges::min_element(columns, {}, [&](int k) {
      return std::pair(!period_in(header_.name(k)), period_length(k, date));
    });
    return finest == columns.end() ? -1 : *finest;
  }

  [[nodiscard]] bool is_zone(int k) const {
    const bool is_evident =
        first(k).size() >= 3 && !is_number(first(k)) && folded(first(k)) != "west";
    return parse_offset(first(k)) && (is_evident || names_zone(header_.name(k)));
  }

  [[nodiscard]] bool tells_time_of_day(int k) const {
    return is_past_midnight(first(k)) || is_past_midnight(second(k));
  }

  [[nodiscard]] bool is_absolute(int k) const {
    const auto span = parse_time_span(first(k));
    const auto zone = zone_in(header_.text(k));
    return (span && span->start.offset) || (zone && zone->name == "UTC");
  }

  [[nodiscard]] int choose_date() const {
    std::vector<int> left =
        all_where([&](int k) { return is_stamp(first(k)) || is_stamp(second(k)); });
    const bool are_serial = left.empty();
    if (are_serial)
      left = all_where([&](int k) { return parse_serial_time(first(k)).has_value(); });
    if (left.empty()) return 0;  // the first stamps have slips, which reading them will name
    const auto prefer = [&](const auto& test) {
      if (std::ranges::any_of(left, test)) std::erase_if(left, [&](int k) { return !test(k); });
    };
    prefer([&](int k) { return !is_end(k); });
    // A load of 45,000 MW may pass for a count of days.
    if (are_serial) prefer([&](int k) { return names_time(header_.name(k)); });
    prefer([&](int k) { return first(k) != second(k); });
    prefer([&](int k) { return !is_number(first(k)) || k == 0; });
    prefer([&](int k) { return tells_time_of_day(k); });
    prefer([&](int k) { return names_time(header_.name(k)); });
    prefer([&](int k) { return is_absolute(k); });
    // Copies of the first, and the ends of its intervals, do not compete with it.
    const int chosen = left.front();
    for (const int k : left) {
      if (first(k) == first(chosen) || first(k) == second(chosen)) continue;
      if (is_absolute(k) && is_same_instant(chosen, k)) continue;
      throw InputError(table_.located(
          header_.row(), fmt::format("both {} and {} hold times; set time_column to the one meant",
                                     header_.label(chosen), header_.label(k))));
    }
    return chosen;
  }

  [[nodiscard]] bool is_same_instant(int a, int b) const {
    const auto in_utc = [&](int k) {
      const TimeStamp stamp = parse_time_span(first(k)).value_or(TimeSpan()).start;
      return stamp.local - stamp.offset.value_or(std::chrono::seconds(0));
    };
    return in_utc(a) == in_utc(b);
  }

  const CsvTable& table_;
  const Header& header_;
  ColumnRange range_;
  const Selection& selection_;
};

}  // namespace

ColumnRange side_table(const CsvTable& table, const Header& header, int column) {
  ColumnRange range{0, std::numeric_limits<int>::max()};
  const auto starts_table = [&](int k) {
    return header.name(k) == header.name(0) && is_stamp(table.cell(header.first_data_row(), k));
  };
  if (header.name(0).empty() || !starts_table(0)) return range;
  for (int k = header.width() - 1; k > 0 && range.begin == 0; --k) {
    // Two such headings in a row stand for start and end.
    if (starts_table(k) && !starts_table(k - 1)) (k <= column ? range.begin : range.end) = k;
  }
  return range;
}

TimeColumns find_time_columns(const CsvTable& table, const Header& header, ColumnRange range,
                              const Selection& selection) {
  return TimeColumnFinder(table, header, range, selection).find();
}

}  // namespace railwatt
