#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/timetable/gtfs/elevations.hpp"
#include "io/timetable/gtfs/table.hpp"

namespace railwatt::gtfs {

struct Stop {
  std::optional<GeoPoint> place;
  std::optional<double> elevation_m;
  std::string fault;
};

/// stops.txt, in the order of the ids.
struct Stops {
  Ids ids;
  std::vector<Stop> stops;
};

/// What a stop lacks, it takes from its parent station. Its elevation comes from `elevations`, or
/// else from the column stop_elevation, which is not part of GTFS.
[[nodiscard]] Stops read_stops(const Archive& archive, Elevations& elevations, BadRows& bad_rows);

}  // namespace railwatt::gtfs
