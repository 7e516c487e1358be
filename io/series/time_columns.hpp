#pragma once

#include <string_view>
#include <vector>

#include "io/series/header.hpp"

namespace railwatt {

/// The columns that together say when a row holds; -1 for those that a file lacks.
struct TimeColumns {
  int date = -1;   ///< with the time of day too, unless that has a column of its own
  int clock = -1;  ///< 14:00, or 14:00 - 14:15
  int hour = -1;   ///< the number of the hour in its day
  int zone = -1;   ///< CEST or +02:00
  int end = -1;    ///< a whole stamp or a time of day

  [[nodiscard]] std::vector<int> all() const { return {date, clock, hour, zone, end}; }
};

/// `named` is the case's time_column, or empty. Throws InputError if they cannot be told.
[[nodiscard]] TimeColumns find_time_columns(const CsvTable& table, const Header& header,
                                            std::string_view named);

}  // namespace railwatt
