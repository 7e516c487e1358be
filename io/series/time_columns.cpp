#include "io/series/time_columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/series/headings.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"
#include "io/time/time_stamp.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

/// Judges the columns by their headings and their first two cells.
class Finder {
 public:
  Finder(const CsvTable& table, const Header& header) : table_(table), header_(header) {}

  [[nodiscard]] TimeColumns find(std::string_view named) const {
    const int chosen = named.empty() ? -1 : header_.find(named);
    TimeColumns found;
    if (chosen >= 0 && is_clock(chosen)) found.clock = chosen;
    found.date = chosen >= 0 && found.clock < 0 ? chosen : choose_date();
    if (found.clock < 0 && !tells_time_of_day(found.date)) {
      found.clock = first_where([&](int k) { return is_clock(k) && !is_end(k); });
      if (found.clock < 0) found.clock = first_where([&](int k) { return is_clock(k); });
      if (found.clock < 0) found.hour = first_where([&](int k) { return is_hour(k); });
    }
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
    for (int k = 0; k < table_.width(header_.first_data_row()); ++k) {
      if (test(k)) columns.push_back(k);
    }
    return columns;
  }
  template <class Test>
  [[nodiscard]] int first_where(const Test& test) const {
    const std::vector<int> columns = all_where(test);
    return columns.empty() ? -1 : columns.front();
  }

  [[nodiscard]] bool is_end(int k) const { return names_end(header_.text(k)); }
  /// 14.00 is a time of day only under a heading like "Zeit".
  [[nodiscard]] bool is_clock(int k) const {
    const bool dotted = first(k).size() == 5 && first(k)[2] == '.' && names_time(header_.name(k));
    return is_time_of_day(first(k)) || dotted;
  }
  [[nodiscard]] bool is_hour(int k) const {
    return !first(k).empty() && first(k).size() <= 3 && names_hour(header_.name(k));
  }
  [[nodiscard]] bool is_zone(int k) const {
    const bool is_evident =
        first(k).size() >= 3 && !is_number(first(k)) && folded(first(k)) != "west";
    return parse_offset(first(k)) && (is_evident || names_zone(header_.name(k)));
  }

  /// Spreadsheets add 00:00 to a mere date, so that alone does not count.
  [[nodiscard]] bool tells_time_of_day(int k) const {
    const auto is_past_midnight = [](std::string_view cell) {
      auto span = parse_time_span(cell);
      if (!span) span = parse_time_span(cell, DateOrder::month_first);
      return span && span->start.local != std::chrono::floor<std::chrono::days>(span->start.local);
    };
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
    if (left.empty())
      left = all_where([&](int k) { return parse_serial_time(first(k)).has_value(); });
    if (left.empty()) return 0;  // the first stamps have slips, which reading them will name
    const auto prefer = [&](const auto& test) {
      if (std::ranges::any_of(left, test)) std::erase_if(left, [&](int k) { return !test(k); });
    };
    prefer([&](int k) { return !is_end(k); });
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
                                     in_quotes(header_.name(chosen)), in_quotes(header_.name(k)))));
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
};

}  // namespace

TimeColumns find_time_columns(const CsvTable& table, const Header& header, std::string_view named) {
  return Finder(table, header).find(named);
}

}  // namespace railwatt
