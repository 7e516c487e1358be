#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/timetable/gtfs/table.hpp"

namespace railwatt::gtfs {

struct Trip {
  std::optional<int> route;    ///< none if routes.txt lacks it
  std::optional<int> service;  ///< none if no calendar has it
  std::optional<int> shape;
  /// From its first stop, as frequencies.txt gives them; empty for a trip that runs once.
  std::vector<int> departures_s;
  std::string fault;
};

/// trips.txt and frequencies.txt, in the order of the ids.
struct Trips {
  Ids ids;
  Ids shape_ids;
  std::vector<Trip> trips;
};

[[nodiscard]] Trips read_trips(const Archive& archive, const Ids& route_ids, const Ids& service_ids,
                               BadRows& bad_rows);

}  // namespace railwatt::gtfs
