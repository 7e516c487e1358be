#pragma once

// A workbook stores dates and times as numbers of days. Only a cell's format tells them apart.

#include <string>
#include <string_view>

namespace railwatt {

enum class NumberFormat { plain, date, date_and_time, time_of_day, elapsed_time };

/// Of a format that has only a number in the file (ECMA-376, part 1, 18.8.30).
[[nodiscard]] NumberFormat builtin_format(int id);
/// Of a code such as  dd.mm.yyyy hh:mm
[[nodiscard]] NumberFormat coded_format(std::string_view code);

/// The stored number as the text of a cell: 2024-05-13, 2024-05-13 14:00:00, 14:00:00 or 1459.75.
[[nodiscard]] std::string formatted_number(std::string_view stored, NumberFormat format,
                                           bool counts_from_1904);

}  // namespace railwatt
