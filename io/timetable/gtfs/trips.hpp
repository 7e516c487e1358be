#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/timetable/gtfs/table.hpp"

namespace railwatt::gtfs {

struct Route {
  std::string short_name;
  std::string long_name;
  bool rail = false;  ///< of type 2, or of the extended types 100 to 199
};

struct Trip {
  int route = 0;
  std::optional<int> service;  ///< none if no calendar has it
  std::optional<int> shape;
};

/// routes.txt and trips.txt. Routes and trips stand in the order of their ids.
struct Trips {
  Ids route_ids;
  Ids trip_ids;
  Ids shape_ids;  ///< those that a train follows
  std::vector<Route> routes;
  std::vector<Trip> trips;
};

[[nodiscard]] Trips read_trips(const Archive& archive, const Ids& services);

/// By trip, the departures from its first stop that frequencies.txt gives; empty for a trip that
/// runs once, as its stop times say.
[[nodiscard]] std::vector<std::vector<int>> read_departures_s(const Archive& archive,
                                                              const Trips& trips);

}  // namespace railwatt::gtfs
