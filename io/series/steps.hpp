#pragma once

#include <chrono>

#include "io/series/time_axis.hpp"

namespace railwatt {

/// Lets each span that has no end yet last for the file's step, and ends every span by the next
/// stamp. A file may change its step, as price files do from hours to quarter-hours. Steps of days
/// and months follow the calendar of `zone`. `lone_step` is for a file with a single stamp.
void set_ends(TimeAxis& axis, const TimeZone& zone, std::chrono::seconds lone_step);

}  // namespace railwatt
