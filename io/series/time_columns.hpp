#pragma once

#include <chrono>
#include <compare>
#include <vector>

#include "io/series/header.hpp"

namespace railwatt {

/// The columns that together say when a row holds; -1 for those that a file lacks.
struct TimeColumns {
  int date = -1;     ///< with the time of day too, unless that has a column of its own
  int clock = -1;    ///< 14:00, or 14:00 - 14:15
  int period = -1;   ///< the number of the hour or quarter-hour in its day
  int quarter = -1;  ///< 1 to 4, within the hour that `period` numbers
  int zone = -1;     ///< CEST or +02:00
  int end = -1;      ///< a whole stamp or a time of day
  std::chrono::minutes period_length{};

  [[nodiscard]] std::vector<int> all() const { return {date, clock, period, quarter, zone, end}; }
};

/// Columns from `begin` to before `end`.
struct ColumnRange {
  int begin = 0;
  int end = 0;

  auto operator<=>(const ColumnRange&) const = default;
};

/// Tables may stand side by side, each starting with the same heading over times of its own. This
/// is the one that holds `column`, which in most files is all there is.
[[nodiscard]] ColumnRange side_table(const CsvTable& table, const Header& header, int column);

/// Throws InputError if they cannot be told.
[[nodiscard]] TimeColumns find_time_columns(const CsvTable& table, const Header& header,
                                            ColumnRange range, const Selection& selection);

}  // namespace railwatt
