#pragma once

#include <optional>
#include <vector>

#include "model/assets/area.hpp"

namespace railwatt::gtfs {

/// A row of stop_times.txt together with its stop.
struct Waypoint {
  GeoPoint place;
  std::optional<double> elevation_m;
  std::optional<float> distance;    ///< shape_dist_traveled, in the feed's unit
  std::optional<double> arrival_s;  ///< given or blank together with departure_s
  std::optional<double> departure_s;
  bool passing = false;  ///< the train does not stop, and its times are blank
};

/// The waypoints of one trip. There are at least two, and the first and the last have times.
using Itinerary = std::vector<Waypoint>;

}  // namespace railwatt::gtfs
