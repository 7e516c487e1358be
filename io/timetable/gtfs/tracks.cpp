#include "io/timetable/gtfs/tracks.hpp"

#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "io/timetable/gtfs/map_matching.hpp"
#include "synthesis/geometry.hpp"

namespace railwatt::gtfs {
namespace {

/// No track is shorter than the great circle, but coordinates and distances are rounded.
constexpr double least_detour = 0.97;

/// What the feed says of the way between two waypoints.
struct LegSurvey {
  double direct_m = 0;
  Polyline shape;
  double shape_m = 0;   ///< zero without a shape
  double distance = 0;  ///< in the feed's unit; zero without one

  /// Mountain lines with loops reach three times the great circle.
  [[nodiscard]] bool is_plausible(double length_m) const {
    return length_m > 0 && length_m >= least_detour * direct_m - 100 &&
           length_m <= 5 * direct_m + 1'000;
  }
  [[nodiscard]] bool agrees_with_shape(double length_m) const {
    return length_m > 0 && shape_m > 0 && std::abs(length_m - shape_m) <= 0.1 * shape_m + 100;
  }
};

std::vector<LegSurvey> survey(const Itinerary& itinerary, const Shape& shape) {
  std::vector<Polyline> parts = cut_at_waypoints(shape, itinerary);
  std::vector<LegSurvey> legs;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const Waypoint& from = itinerary[k];
    const Waypoint& to = itinerary[k + 1];
    LegSurvey leg{.direct_m = synthesis::great_circle_m(from.place, to.place),
                  .shape = std::move(parts[k])};
    leg.shape_m = synthesis::length_m(leg.shape);
    if (from.distance && to.distance > from.distance) {
      leg.distance = double{*to.distance} - *from.distance;
    }
    legs.push_back(std::move(leg));
  }
  return legs;
}

/// GTFS leaves the unit of distance open. It is the smallest with which the trip is not too
/// short for its shape or its great circles, provided that it is then not far too long.
std::optional<double> distance_unit_m(std::span<const LegSurvey> legs, bool trust_any_shape) {
  double distance = 0;
  double least_m = 0;
  double most_m = 0;
  for (const LegSurvey& leg : legs) {
    if (leg.distance == 0) continue;
    const bool by_shape = trust_any_shape ? leg.shape_m > 0 : leg.is_plausible(leg.shape_m);
    distance += leg.distance;
    least_m += least_detour * (by_shape ? leg.shape_m : leg.direct_m);
    most_m += by_shape ? 1.25 * leg.shape_m : 3 * leg.direct_m;
  }
  constexpr double foot_m = 0.3048;
  constexpr double mile_m = 1609.344;
  for (const double unit_m : {0.001, 0.01, 0.1, foot_m, 1.0, 10.0, 100.0, 1000.0, mile_m}) {
    if (unit_m * distance >= least_m && unit_m * distance <= most_m) return unit_m;
  }
  return std::nullopt;
}

/// Level where an elevation is unknown, or implies more than the steepest rack railway.
double gradient_between(const Waypoint& from, const Waypoint& to, double length_m) {
  if (!from.elevation_m || !to.elevation_m) return 0;
  const double rise_m = *to.elevation_m - *from.elevation_m;
  return std::abs(rise_m) < 0.5 * length_m ? rise_m / length_m : 0;
}

}  // namespace

std::vector<synthesis::TrackSection> lay_tracks(const Itinerary& itinerary, const Shape& shape,
                                                double detour_factor,
                                                const synthesis::AreaMap& areas) {
  const std::vector<LegSurvey> legs = survey(itinerary, shape);
  const double unit_m = distance_unit_m(legs, /*trust_any_shape=*/true)
                            .value_or(distance_unit_m(legs, /*trust_any_shape=*/false).value_or(0));

  std::vector<synthesis::TrackSection> tracks;
  for (std::size_t k = 0; k < legs.size(); ++k) {
    const LegSurvey& leg = legs[k];
    const double given_m = unit_m * leg.distance;
    const bool agrees = leg.agrees_with_shape(given_m);
    const bool follows_shape = agrees || leg.is_plausible(leg.shape_m);
    const double drawn_m = follows_shape ? leg.shape_m : detour_factor * leg.direct_m;
    const double length_m = agrees || leg.is_plausible(given_m) ? given_m : drawn_m;
    const Polyline straight{itinerary[k].place, itinerary[k + 1].place};
    tracks.push_back({length_m, gradient_between(itinerary[k], itinerary[k + 1], length_m),
                      areas.supply_sections(follows_shape ? leg.shape : straight)});
  }
  return tracks;
}

}  // namespace railwatt::gtfs
