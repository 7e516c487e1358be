// A shape may pass a stop several times: on hairpins, on a loop, or out and back. The feed's
// distances tell which pass is the call. Without them, the passes are chosen by dynamic
// programming: in order along the shape, for as many stops as possible, and as near as possible.

#include "io/timetable/gtfs/map_matching.hpp"

#include <algorithm>
#include <functional>
#include <optional>

#include "synthesis/geometry.hpp"

namespace railwatt::gtfs {
namespace {

using synthesis::great_circle_m;
using synthesis::Point;

/// A stop farther than this from a shape is not on it.
constexpr double near_shape_m = 1'000;
/// Later passes of one stop are not looked at.
constexpr std::size_t most_passes = 100;

/// By waypoint, where it lies on the shape. 2.5 is half way between the points 2 and 3.
using Positions = std::vector<std::optional<double>>;

GeoPoint place_at(const Polyline& points, double position) {
  const std::size_t k = std::min(static_cast<std::size_t>(position), points.size() - 2);
  return synthesis::between(points[k], points[k + 1], position - static_cast<double>(k));
}

/// None unless the distances ascend and put every waypoint near its place.
std::optional<Positions> match_by_distance(const Shape& shape, const Itinerary& itinerary) {
  if (shape.distances.empty()) return std::nullopt;
  Positions positions;
  for (const Waypoint& waypoint : itinerary) {
    if (!waypoint.distance) return std::nullopt;
    const auto to = std::lower_bound(shape.distances.begin() + 1, shape.distances.end() - 1,
                                     *waypoint.distance);
    const double share = *to > to[-1] ? (*waypoint.distance - to[-1]) / (*to - to[-1]) : 0;
    const double position =
        static_cast<double>(to - 1 - shape.distances.begin()) + std::clamp(share, 0.0, 1.0);
    if (great_circle_m(place_at(shape.points, position), waypoint.place) > near_shape_m) {
      return std::nullopt;
    }
    positions.emplace_back(position);
  }
  return std::ranges::is_sorted(positions) ? std::optional(positions) : std::nullopt;
}

/// The positions at which the distance from the shape to a place has a local minimum.
std::vector<double> closest_approaches(const std::vector<Point>& points, const Point& place) {
  std::vector<double> positions;
  bool approaching = true;
  for (std::size_t k = 0; k + 1 < points.size(); ++k) {
    const Point step = points[k + 1] - points[k];
    const double ahead = dot(place - points[k], step);
    const bool passes = ahead < dot(step, step);
    if (passes && (approaching || ahead > 0)) {
      positions.push_back(static_cast<double>(k) + (ahead > 0 ? ahead / dot(step, step) : 0));
    }
    approaching = !passes;
  }
  if (approaching) positions.push_back(static_cast<double>(points.size() - 1));
  return positions;
}

/// The best chain of passes that ends with one pass of one waypoint.
struct PassChain {
  double position = 0;
  double score = 0;
  int waypoint = -1;
  int previous = -1;  ///< the chain that this one extends
};

Positions match_by_place(const Polyline& shape, const Itinerary& itinerary) {
  constexpr double match_score = 1e9;      // outweighs all distances
  constexpr double per_shape_length = 50;  // in metres: of equally near passes, the first wins
  std::vector<Point> points(shape.size());
  std::ranges::transform(shape, points.begin(), synthesis::to_point);

  std::vector<PassChain> chains(1);
  const auto position_of = [&](int chain) { return chains[chain].position; };
  std::vector<int> frontier{0};  // the chains that beat all that end before them, by position
  for (int k = 0; k < std::ssize(itinerary); ++k) {
    const std::size_t known = chains.size();
    const GeoPoint place = itinerary[k].place;
    for (const double position : closest_approaches(points, synthesis::to_point(place))) {
      const double off_m = great_circle_m(place_at(shape, position), place);
      if (off_m > near_shape_m || chains.size() - known == most_passes) continue;
      const int previous = std::ranges::upper_bound(frontier, position, {}, position_of)[-1];
      const double cost = off_m + per_shape_length * position / static_cast<double>(shape.size());
      chains.push_back({position, chains[previous].score + match_score - cost, k, previous});
    }
    for (std::size_t chain = known; chain < chains.size(); ++chain) frontier.push_back(chain);
    std::ranges::stable_sort(frontier, {}, position_of);
    std::vector<int> unbeaten;
    for (const int chain : frontier) {
      if (unbeaten.empty() || chains[chain].score > chains[unbeaten.back()].score) {
        unbeaten.push_back(chain);
      }
    }
    frontier = std::move(unbeaten);
  }

  Positions positions(itinerary.size());
  for (int chain = frontier.back(); chain > 0; chain = chains[chain].previous) {
    positions[chains[chain].waypoint] = chains[chain].position;
  }
  return positions;
}

Polyline part_between(const Polyline& shape, double from, double to) {
  Polyline points{place_at(shape, from)};
  for (auto k = static_cast<std::size_t>(from) + 1; static_cast<double>(k) < to; ++k) {
    points.push_back(shape[k]);
  }
  points.push_back(place_at(shape, to));
  return points;
}

}  // namespace

std::vector<Polyline> cut_at_waypoints(const Shape& shape, const Itinerary& itinerary) {
  std::vector<Polyline> parts(itinerary.size() - 1);
  if (shape.points.size() < 2) return parts;
  std::optional<Positions> positions = match_by_distance(shape, itinerary);
  if (!positions) positions = match_by_place(shape.points, itinerary);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const std::optional<double> from = (*positions)[k];
    const std::optional<double> to = (*positions)[k + 1];
    if (from && to) parts[k] = part_between(shape.points, *from, *to);
  }
  return parts;
}

}  // namespace railwatt::gtfs
