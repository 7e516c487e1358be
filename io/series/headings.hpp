#pragma once

// What the words above a column say about it.

#include <chrono>
#include <optional>
#include <string_view>

#include "model/time.hpp"

namespace railwatt {

/// "Datum", "Start time", "MTU (UTC)", "von"
[[nodiscard]] bool names_time(std::string_view heading);
/// "Start date", "Datum von", "Intervallbeginn"
[[nodiscard]] bool names_start(std::string_view heading);
/// "End date", "Datum bis", "IntervalEnd", "Endzeitstempel"
[[nodiscard]] bool names_end(std::string_view heading);
/// The same, but also where a word like "to" may mean something else, as in "Time converted to
/// UTC".
[[nodiscard]] bool may_name_end(std::string_view heading);
/// The length of the periods that "Hour" or "Viertelstunde" counts.
[[nodiscard]] std::optional<std::chrono::minutes> period_in(std::string_view heading);
/// "Quarter", "DeliveryInterval"
[[nodiscard]] bool names_part_of_hour(std::string_view heading);
/// "Unit", "Einheit"
[[nodiscard]] bool names_unit(std::string_view heading);
/// "Time zone", "Zeitzone von", "UTC offset"
[[nodiscard]] bool names_zone(std::string_view heading);
/// The market time unit of ENTSO-E, which writes the day first.
[[nodiscard]] bool names_market_time_unit(std::string_view heading);

/// The zone in "MTU (CET/CEST)", "time_utc", "Date (GMT+1)" or "Time [Europe/Zurich]".
[[nodiscard]] std::optional<TimeZone> zone_in(std::string_view heading);

}  // namespace railwatt
