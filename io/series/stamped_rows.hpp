#pragma once

#include <optional>
#include <vector>

#include "io/series/time_columns.hpp"
#include "io/time/time_stamp.hpp"

namespace railwatt {

/// What a row holds beside its time. Rows that only fill a table's grid are blank or zero.
enum class RowContent { blank, zeros, values };

struct StampedRow {
  int row = 0;
  TimeSpan span;
  RowContent content = RowContent::values;
};

/// The data rows with their times as written, in the order of the file; a row with the number of a
/// period has only its date. Notes, sums and repeated headers are left out. Throws InputError.
[[nodiscard]] std::vector<StampedRow> read_stamped_rows(const CsvTable& table, const Header& header,
                                                        const TimeColumns& columns,
                                                        std::optional<DateOrder> order);

}  // namespace railwatt
