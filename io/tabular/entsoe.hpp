#pragma once

#include <string>

#include "io/csv/csv_table.hpp"

namespace railwatt {

/// A market document of ENTSO-E (IEC 62325) as a table with a row for each time step. Its columns
/// are start, end, the fields of the points, resolution, unit and the fields of the time series.
/// The points that curve type A03 omits repeat the one before. Throws InputError.
[[nodiscard]] CsvTable read_entsoe(std::string xml, const std::string& name);

}  // namespace railwatt
