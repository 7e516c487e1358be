#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "io/timetable/gtfs/stop_times.hpp"
#include "io/timetable/gtfs/stops.hpp"
#include "io/timetable/gtfs/tracks.hpp"

namespace railwatt::gtfs {

/// A trip as a train makes it. Defect and repairs are clauses about such trips.
struct Journey {
  std::optional<std::string_view> defect;  ///< why no train can make it; the rest is then empty
  std::vector<std::string_view> repairs;
  int departure_s = 0;  ///< on its service day
  std::vector<synthesis::TrackSection> tracks;
  std::vector<synthesis::Call> calls;  ///< from its departure on
  std::size_t fingerprint = 0;         ///< of the places and times of its calls
};

struct Geography {
  synthesis::AreaMap areas;
  double detour_factor = 1;
};

/// Turns the rows of a feed's trips into journeys.
class JourneyPlanner {
 public:
  /// `geography` must outlive this object.
  JourneyPlanner(const Geography& geography, Stops stops, std::vector<Shape> shapes)
      : geography_(&geography), stops_(std::move(stops)), shapes_(std::move(shapes)) {}

  /// The message about a bad row of the trip, its stops or its shape; empty without one.
  [[nodiscard]] std::string fault(const Trip& trip, const TripTimes& times) const;

  /// Of a trip without a fault.
  [[nodiscard]] Journey plan(const Trip& trip, const TripTimes& times);

 private:
  /// The shape, and latitude, longitude, elevation and distance of each waypoint. Trips that agree
  /// in these share their tracks.
  using Pattern = std::pair<
      std::optional<int>,
      std::vector<std::tuple<double, double, std::optional<double>, std::optional<float>>>>;

  [[nodiscard]] std::optional<std::string_view> missing_part(const TripTimes& times) const;
  [[nodiscard]] Itinerary itinerary_of(const TripTimes& times) const;
  [[nodiscard]] const std::vector<synthesis::TrackSection>& tracks_of(const Itinerary& itinerary,
                                                                      std::optional<int> shape);

  const Geography* geography_;
  Stops stops_;
  std::vector<Shape> shapes_;
  std::map<Pattern, std::vector<synthesis::TrackSection>> tracks_;
};

}  // namespace railwatt::gtfs
