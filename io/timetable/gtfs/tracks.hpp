#pragma once

#include <vector>

#include "io/timetable/gtfs/itinerary.hpp"
#include "io/timetable/gtfs/shapes.hpp"
#include "synthesis/train_run.hpp"

namespace railwatt::gtfs {

/// The track from each waypoint to the next. It follows `shape` where that is plausible, and else
/// runs straight. Its length is the first plausible of: the feed's distance, the shape's length,
/// and the great circle times `detour_factor`. A distance and a shape that agree are plausible.
[[nodiscard]] std::vector<synthesis::TrackSection> lay_tracks(const Itinerary& itinerary,
                                                              const Shape& shape,
                                                              double detour_factor,
                                                              const synthesis::AreaMap& areas);

}  // namespace railwatt::gtfs
