#pragma once

// What the words above a column say about it.

#include <optional>
#include <string_view>

#include "model/time.hpp"

namespace railwatt {

/// "Datum", "Start time", "MTU (UTC)", "von"
[[nodiscard]] bool names_time(std::string_view heading);
/// "End date", "Datum bis", "IntervalEnd"
[[nodiscard]] bool names_end(std::string_view heading);
/// "Hour", "Stunde"
[[nodiscard]] bool names_hour(std::string_view heading);
/// "Time zone", "Zeitzone von", "UTC offset"
[[nodiscard]] bool names_zone(std::string_view heading);
/// The market time unit of ENTSO-E, which writes the day first.
[[nodiscard]] bool names_market_time_unit(std::string_view heading);

/// The zone in "MTU (CET/CEST)", "time_utc", "Date (GMT+1)" or "Time [Europe/Zurich]".
[[nodiscard]] std::optional<TimeZone> zone_in(std::string_view heading);

}  // namespace railwatt
