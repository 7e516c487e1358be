#pragma once

#include <span>
#include <vector>

#include "io/timetable/gtfs/shapes.hpp"
#include "io/timetable/gtfs/stop_times.hpp"
#include "io/timetable/gtfs/stops.hpp"
#include "synthesis/train_run.hpp"

namespace railwatt::gtfs {

/// The tracks of a trip whose stops all have a place. A leg follows `shape` where that is
/// plausible, and else runs straight. Its length is the first plausible of: the feed's distance,
/// the shape's length, and the great circle times `detour_factor`.
[[nodiscard]] std::vector<synthesis::TrackSection> lay_tracks(std::span<const StopTime> stop_times,
                                                              const Stops& stops,
                                                              const Polyline& shape,
                                                              double detour_factor,
                                                              const synthesis::AreaMap& areas);

}  // namespace railwatt::gtfs
