#pragma once

#include <string>
#include <vector>

#include "io/timetable/gtfs/table.hpp"

namespace railwatt::gtfs {

using Polyline = std::vector<GeoPoint>;

struct Shape {
  Polyline points;  ///< each differs from the one before
  /// shape_dist_traveled at each point, in the feed's unit; empty unless all have one, ascending.
  std::vector<float> distances;
  std::string fault;
};

/// In the order of `ids`; empty for a shape that is not `wanted` or that the feed lacks.
[[nodiscard]] std::vector<Shape> read_shapes(const Archive& archive, const Ids& ids,
                                             const std::vector<bool>& wanted, BadRows& bad_rows);

}  // namespace railwatt::gtfs
