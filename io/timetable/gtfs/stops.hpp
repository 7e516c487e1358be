#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "io/timetable/gtfs/table.hpp"

namespace railwatt::gtfs {

struct Stop {
  std::optional<GeoPoint> place;
  std::optional<double> elevation_m;
};

struct Stops {
  Ids ids;
  std::vector<Stop> stops;
};

/// What a stop lacks, it takes from its parent station. Elevations come from the column
/// stop_elevation, which is not part of GTFS, of stops.txt or of a file beside the feed.
[[nodiscard]] Stops read_stops(const Archive& archive,
                               const std::optional<std::filesystem::path>& elevations);

}  // namespace railwatt::gtfs
