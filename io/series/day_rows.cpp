#include "io/series/day_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "io/series/period_numbers.hpp"
#include "io/tabular/sheet.hpp"

namespace railwatt {
namespace {

/// The first run of headings that stand for the times of a day.
std::optional<ColumnRange> find_times_of_day(const Header& header) {
  constexpr int least_clocks = 12;
  for (int begin = 1, end = 1; begin < header.width(); begin = std::max(begin + 1, end)) {
    const bool are_clocks = is_time_of_day(header.name(begin));
    const auto fits = [&](int k) {
      return are_clocks ? is_time_of_day(header.name(k))
                        : parse_period_number(header.name(k)).has_value();
    };
    for (end = begin; end < header.width() && fits(end);) ++end;
    const bool counts_a_day = !are_clocks && length_of_periods(end - begin) &&
                              parse_period_number(header.name(begin))->number <= 1 &&
                              parse_period_number(header.name(end - 1))->number <= end - begin;
    if (counts_a_day || (are_clocks && end - begin >= least_clocks)) return ColumnRange{begin, end};
  }
  return std::nullopt;
}

/// The column of the dates, if the rows before `end` tell a day and no time of day.
std::optional<int> find_days(const CsvTable& table, const Header& header, int end) {
  const int first = header.first_data_row();
  std::optional<int> days;
  for (int k = end - 1; k >= 0; --k) {
    for (int row = first; row < std::min(table.rows(), first + 2); ++row) {
      if (is_past_midnight(table.cell(row, k)) || is_time_of_day(table.cell(row, k)))
        return std::nullopt;
    }
    const std::optional<TimeStamp> serial = parse_serial_time(table.cell(first, k));
    if (is_stamp(table.cell(first, k)) || (!days && serial && !serial->offset)) days = k;
  }
  return days;
}

/// Whether the headings are the starts or the ends of all periods of a day of 24 hours. They then
/// say no more than numbers would, and numbers also fit the rows of 23 and 25 hours.
bool are_regular_clocks(const Header& header, ColumnRange times) {
  constexpr std::chrono::hours day(24);
  const std::optional<std::chrono::minutes> length = length_of_periods(times.end - times.begin);
  if (!length || (times.end - times.begin) * *length != day) return false;
  const auto are_periods_from = [&](int first) {
    for (int k = times.begin; k < times.end; ++k) {
      const auto span = parse_time_span(fmt::format("1970-01-01 {}", header.name(k)));
      if (!is_time_of_day(header.name(k)) || !span || span->start.offset) return false;
      if (span->start.local.time_since_epoch() % day != (first + k - times.begin) * *length % day)
        return false;
    }
    return true;
  };
  return are_periods_from(0) || are_periods_from(1);
}

std::string time_heading(const Header& header, ColumnRange times, bool are_numbered) {
  if (!are_numbered && is_time_of_day(header.name(times.begin))) return "time";
  const auto minutes = length_of_periods(times.end - times.begin)->count();
  return minutes == 60 ? "hour" : minutes == 30 ? "half-hour" : "quarter-hour";
}

}  // namespace

std::optional<DayRows> unfold_day_rows(const CsvTable& table, const Header& header) {
  const std::optional<ColumnRange> times = find_times_of_day(header);
  const std::optional<int> days = times ? find_days(table, header, times->begin) : std::nullopt;
  if (!days) return std::nullopt;
  const bool are_numbered = are_regular_clocks(header, *times);

  DayRows unfolded{*times, CsvTable(table.name(), table.separator())};
  RowWriter writer;
  for (int row = 0; row < header.row(); ++row) {
    const std::string title = header.title(row);
    writer.add(unfolded.table, {&title, 1}, table.line(row));
  }
  std::vector<std::string> cells(times->begin + 2);
  const auto add = [&](int row, std::string time, std::string_view value) {
    for (int k = 0; k < times->begin; ++k) cells[k] = table.cell(row, k);
    cells[times->begin] = std::move(time);
    cells.back() = value;
    writer.add(unfolded.table, cells, table.line(row));
  };
  add(header.row(), time_heading(header, *times, are_numbered), DayRows::values);
  for (int row = header.first_data_row(); row < table.rows(); ++row) {
    if (table.cell(row, *days).empty()) continue;
    // The row of a day of 25 hours may run on beyond the header.
    const bool may_run_on = times->end == header.width();
    const int end = may_run_on ? std::max(times->end, table.width(row)) : times->end;
    for (int k = times->begin; k < end; ++k) {
      const bool is_counted = are_numbered || k >= times->end;
      add(row, is_counted ? std::to_string(k - times->begin + 1) : std::string(header.name(k)),
          table.cell(row, k));
    }
  }
  return unfolded;
}

}  // namespace railwatt
