#pragma once

#include <span>
#include <vector>

#include "io/timetable/gtfs/table.hpp"

namespace railwatt::gtfs {

using Polyline = std::vector<GeoPoint>;

/// In the order of `ids`; empty for a shape that is not `wanted` or that the feed lacks.
[[nodiscard]] std::vector<Polyline> read_shapes(const Archive& archive, const Ids& ids,
                                                const std::vector<bool>& wanted);

/// The part of the shape from each stop to the next; empty where either lies off the shape.
[[nodiscard]] std::vector<Polyline> cut_at_stops(const Polyline& shape,
                                                 std::span<const GeoPoint> stops);

}  // namespace railwatt::gtfs
