#pragma once

// Files that number the hours or quarter-hours of each day.

#include <chrono>
#include <optional>
#include <string_view>
#include <vector>

#include "io/series/csv_dialect.hpp"
#include "io/series/stamped_rows.hpp"

namespace railwatt {

struct PeriodNumber {
  int number = 0;
  int pass = 0;  ///< as in TimeStamp
};

/// Reads 14, H14, Q57 or "Hour 3B". "Hour 2 Q1" is quarter-hour 5.
[[nodiscard]] std::optional<PeriodNumber> parse_period_number(std::string_view text);

/// Of the periods of which a day has `count`, be it 23, 24 or 25 hours long.
[[nodiscard]] std::optional<std::chrono::minutes> length_of_periods(std::ptrdiff_t count);

/// Gives rows that have only their date the interval of their period. On a day when the clocks
/// change, the numbers may follow the clock or simply count on. Throws InputError.
void place_periods(std::vector<StampedRow>& rows, const CsvTable& table, const Header& header,
                   const TimeColumns& columns, std::optional<Stamps> stamps, const TimeZone& zone);

}  // namespace railwatt
