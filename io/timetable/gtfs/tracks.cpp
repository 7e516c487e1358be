#include "io/timetable/gtfs/tracks.hpp"

#include <cmath>
#include <optional>
#include <utility>

#include "synthesis/geometry.hpp"

namespace railwatt::gtfs {
namespace {

using synthesis::great_circle_m;

/// No track is shorter than the great circle, but coordinates and distances are rounded.
constexpr double least_detour = 0.97;

/// What the feed says of the way between two stops.
struct Way {
  double direct_m = 0;
  Polyline line;
  std::optional<double> shape_m;
  std::optional<double> distance;  ///< in the feed's unit
};

/// Mountain lines with loops reach three times the great circle.
bool plausible(double length_m, double direct_m) {
  return length_m > 0 && length_m >= least_detour * direct_m - 100 &&
         length_m <= 5 * direct_m + 1'000;
}

std::vector<Way> survey(std::span<const StopTime> stop_times, const Stops& stops,
                        const Polyline& shape) {
  Polyline places;
  for (const StopTime& call : stop_times) places.push_back(*stops.stops[call.stop].place);
  std::vector<Polyline> parts = cut_at_stops(shape, places);

  std::vector<Way> ways;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    Way way{great_circle_m(places[k], places[k + 1]), {places[k], places[k + 1]}};
    if (const double part_m = synthesis::length_m(parts[k]); plausible(part_m, way.direct_m)) {
      way.line = std::move(parts[k]);
      way.shape_m = part_m;
    }
    const std::optional<double> from = stop_times[k].distance;
    const std::optional<double> to = stop_times[k + 1].distance;
    if (from && to && *to > *from) way.distance = *to - *from;
    ways.push_back(std::move(way));
  }
  return ways;
}

/// GTFS leaves the unit of distance open. It is the smallest with which the trip is not too
/// short for its shape or its great circles, provided that it is then not far too long.
std::optional<double> distance_unit_m(std::span<const Way> ways) {
  double distance = 0;
  double least_m = 0;
  double most_m = 0;
  for (const Way& way : ways) {
    if (!way.distance) continue;
    distance += *way.distance;
    least_m += least_detour * way.shape_m.value_or(way.direct_m);
    most_m += way.shape_m ? 1.25 * *way.shape_m : 3 * way.direct_m;
  }
  constexpr double foot_m = 0.3048;
  constexpr double mile_m = 1609.344;
  for (const double unit_m : {0.001, 0.01, 0.1, foot_m, 1.0, 10.0, 100.0, 1000.0, mile_m}) {
    if (unit_m * distance >= least_m && unit_m * distance <= most_m) return unit_m;
  }
  return std::nullopt;
}

/// Level where an elevation is unknown, or implies more than the steepest rack railway.
double gradient(const Stop& from, const Stop& to, double length_m) {
  if (!from.elevation_m || !to.elevation_m) return 0;
  const double rise_m = *to.elevation_m - *from.elevation_m;
  return std::abs(rise_m) < 0.5 * length_m ? rise_m / length_m : 0;
}

}  // namespace

std::vector<synthesis::TrackSection> lay_tracks(std::span<const StopTime> stop_times,
                                                const Stops& stops, const Polyline& shape,
                                                double detour_factor,
                                                const synthesis::AreaMap& areas) {
  const std::vector<Way> ways = survey(stop_times, stops, shape);
  const double unit_m = distance_unit_m(ways).value_or(0);

  std::vector<synthesis::TrackSection> tracks;
  for (std::size_t k = 0; k < ways.size(); ++k) {
    const Way& way = ways[k];
    const double given_m = unit_m * way.distance.value_or(0);
    const double length_m = plausible(given_m, way.direct_m)
                                ? given_m
                                : way.shape_m.value_or(detour_factor * way.direct_m);
    const Stop& from = stops.stops[stop_times[k].stop];
    const Stop& to = stops.stops[stop_times[k + 1].stop];
    tracks.push_back({length_m, gradient(from, to, length_m), areas.supply_sections(way.line)});
  }
  return tracks;
}

}  // namespace railwatt::gtfs
