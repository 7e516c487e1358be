#pragma once

#include <optional>

#include "io/csv/csv_table.hpp"
#include "io/series/time_columns.hpp"

namespace railwatt {

/// A table with a row for each day and a column for each time of day, turned into the usual form.
struct DayRows {
  ColumnRange times;  ///< the columns of the original that stand for times of day
  CsvTable table;     ///< the columns before those, then the time of day, then `values`

  static constexpr const char* values = "value";
};

/// Nothing for a table of any other form. Throws InputError if the result would be too large.
[[nodiscard]] std::optional<DayRows> unfold_day_rows(const CsvTable& table, const Header& header);

}  // namespace railwatt
