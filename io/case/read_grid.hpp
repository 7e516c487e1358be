#pragma once

#include "io/case/case_table.hpp"
#include "io/case/read_case.hpp"
#include "model/grid/grid.hpp"
#include "model/grid/validate.hpp"

namespace railwatt {

/// Reads [network], [costs], [market] and the items of every kind, and records the faults of the
/// grid that they make. A value that has a fault is left unknown. Files that the job does not need,
/// and may be about to write, are not read.
[[nodiscard]] Grid read_grid(const CaseTable& top, Purpose purpose);

/// The tables of all kinds together.
[[nodiscard]] std::int64_t count_item_tables(const CaseTable& top);

/// Records each fault at the table and key that it concerns, unless that key has one already.
void report(const CaseTable& top, const std::vector<GridFault>& faults);

/// "motoring_forecast_mw" for "motoring_mw"
[[nodiscard]] std::string forecast_key(std::string_view measured_key);

}  // namespace railwatt
