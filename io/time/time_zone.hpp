#pragma once

#include <chrono>
#include <string_view>

#include "io/time/time_stamp.hpp"
#include "model/time.hpp"

namespace railwatt {

/// A zone of the system's database, such as "Europe/Zurich", or a fixed offset such as "+01:00".
/// Throws InputError for any other name. TZDIR may name the database's folder.
[[nodiscard]] TimeZone find_time_zone(std::string_view name);

[[nodiscard]] TimeZone fixed_time_zone(std::chrono::seconds offset);

/// The instants at which a zone's clocks show some time.
struct Occurrences {
  Time first{};
  Time last{};           ///< later than `first` in the hour that occurs twice
  bool skipped = false;  ///< the clocks jump over it; both are then as if they had not jumped yet
};

[[nodiscard]] Occurrences occurrences(const TimeZone& zone, std::chrono::local_seconds local);
/// Heeds the stamp's own offset, and its 2A or 2B.
[[nodiscard]] Occurrences occurrences(const TimeZone& zone, const TimeStamp& stamp);

[[nodiscard]] std::chrono::local_seconds local_time(const TimeZone& zone, Time time);

/// The start of a quarter-hour as a user gives it; local to `zone` if it has no offset.
/// Throws InputError, which says what is wrong but not where the text came from.
[[nodiscard]] Time parse_instant(std::string_view text, const TimeZone& zone);

}  // namespace railwatt
