#pragma once

#include <chrono>

#include "io/series/time_axis.hpp"

namespace railwatt {

/// So many equal distances in a row are a step of their own, not rows that are missing.
inline constexpr std::size_t least_run = 6;

/// Lets each span that has no length yet last for the file's step, from its stamp or up to it, and
/// no further than the neighbouring stamp. A file may change its step, as price files do from hours
/// to quarter-hours. Steps of days and months follow the calendar of `zone`. `lone_step` is for a
/// file with a single stamp.
void set_lengths(TimeAxis& axis, Stamps stamps, const TimeZone& zone,
                 std::chrono::seconds lone_step);

}  // namespace railwatt
