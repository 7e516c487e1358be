#pragma once

#include <string_view>
#include <vector>

#include "io/tabular/archive.hpp"
#include "io/tabular/sheet.hpp"

namespace railwatt {

/// Whether the zip is an .xlsx file. Throws InputError for a workbook of another kind.
[[nodiscard]] bool is_workbook(const ZipArchive& archive);

/// The sheet `wanted`, or without one all that are not hidden. A table's lines are the sheet's
/// rows. A formula gives the value that was saved with it. Throws InputError.
[[nodiscard]] std::vector<Sheet> read_workbook(const ZipArchive& archive, std::string_view wanted);

}  // namespace railwatt
