#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/csv/csv_table.hpp"
#include "io/time/time_stamp.hpp"

namespace railwatt {

struct StampText {
  int row = 0;
  std::string text;
};

/// Reads all the stamps of a file in one order of day and month. If that is not given, it is the
/// one in which all are dates, or else the one in which the days join up.
/// Throws InputError for a text that is no stamp, and if the order cannot be told.
[[nodiscard]] std::vector<TimeSpan> read_stamps(const CsvTable& table,
                                                std::span<const StampText> texts,
                                                std::optional<DateOrder> order);

}  // namespace railwatt
