#pragma once

#include <vector>

#include "io/csv/csv_table.hpp"

namespace railwatt {

/// Files that were joined have a header each. This starts a new table wherever a header differs
/// from the one before, also where a missing line end has glued it to the last row of data.
[[nodiscard]] std::vector<CsvTable> split_at_headers(CsvTable table);

}  // namespace railwatt
