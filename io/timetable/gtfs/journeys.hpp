#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "io/timetable/gtfs/tracks.hpp"

namespace railwatt::gtfs {

/// A trip as a train makes it.
struct Journey {
  std::span<const synthesis::TrackSection> tracks;  ///< they live as long as the Journeys
  std::vector<synthesis::Call> calls;
  std::vector<int> shifts_s;  ///< of the calls, for each time that it runs on a service day
};

struct Geography {
  synthesis::AreaMap areas;
  double detour_factor = 1;
  std::optional<std::filesystem::path> elevations;
};

/// The ways and times of some of a feed's trips.
class Journeys {
 public:
  /// `trips` must outlive this object.
  Journeys(const Archive& archive, const Trips& trips, const std::vector<bool>& wanted,
           Geography geography);

  /// How often any trip runs on a day of its service.
  [[nodiscard]] int runs_per_day(int trip) const;

  /// Why no train can make a wanted trip, if none can. It completes "left out because ...".
  [[nodiscard]] std::optional<std::string_view> oddity(int trip) const;

  /// Of a wanted trip that is not odd.
  [[nodiscard]] Journey journey(int trip);

 private:
  /// The shape, and each stop with its distance. Trips that agree in these share their tracks.
  using Pattern = std::pair<std::optional<int>, std::vector<std::pair<int, std::optional<float>>>>;

  const Trips* trips_;
  Geography geography_;
  Stops stops_;
  std::vector<std::vector<StopTime>> stop_times_;
  std::vector<std::vector<int>> departures_s_;
  std::vector<Polyline> shapes_;
  std::map<Pattern, std::vector<synthesis::TrackSection>> tracks_;
};

}  // namespace railwatt::gtfs
