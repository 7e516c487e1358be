#pragma once

#include <vector>

#include "io/timetable/gtfs/itinerary.hpp"
#include "io/timetable/gtfs/shapes.hpp"

namespace railwatt::gtfs {

/// The part of the shape from each waypoint to the next; empty where either lies off the shape.
[[nodiscard]] std::vector<Polyline> cut_at_waypoints(const Shape& shape,
                                                     const Itinerary& itinerary);

}  // namespace railwatt::gtfs
