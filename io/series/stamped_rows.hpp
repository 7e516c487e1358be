#pragma once

#include <optional>
#include <vector>

#include "io/series/time_columns.hpp"
#include "io/time/time_stamp.hpp"

namespace railwatt {

struct StampedRow {
  int row = 0;
  TimeSpan span;
};

/// The data rows with their times as written, in the order of the file. Notes, sums and repeated
/// headers are left out. Throws InputError.
[[nodiscard]] std::vector<StampedRow> read_stamped_rows(const CsvTable& table, const Header& header,
                                                        const TimeColumns& columns,
                                                        std::optional<DateOrder> order);

}  // namespace railwatt
