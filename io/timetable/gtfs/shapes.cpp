#include "io/timetable/gtfs/shapes.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "synthesis/geometry.hpp"

namespace railwatt::gtfs {
namespace {

using synthesis::between;
using synthesis::great_circle_m;
using synthesis::Point;
using synthesis::to_point;

/// A stop farther than this from a shape is not on it.
constexpr double near_m = 1'000;

/// A place on a shape, between the points `segment` and `segment + 1`.
struct Position {
  std::size_t segment = 0;
  double share = 0;
};

GeoPoint place_at(const Polyline& shape, Position position) {
  return between(shape[position.segment], shape[position.segment + 1], position.share);
}

/// The share of the way from a to b that is closest to `place`.
double closest_share(GeoPoint a, GeoPoint b, GeoPoint place) {
  const Point start = to_point(a);
  const Point step = to_point(b) - start;
  const double step_m2 = dot(step, step);
  return step_m2 > 0 ? dot(to_point(place) - start, step) / step_m2 : 0;
}

/// The closest approach on the shape's first pass of the stop after `from`. A later pass, on a
/// loop or the way back, may be closer still, but belongs to a later call.
std::optional<Position> locate(const Polyline& shape, GeoPoint stop, Position from) {
  std::optional<Position> best;
  double best_m = near_m;
  for (std::size_t k = from.segment; k + 1 < shape.size(); ++k) {
    const double least_share = k == from.segment ? from.share : 0;
    const Position here{k,
                        std::clamp(closest_share(shape[k], shape[k + 1], stop), least_share, 1.0)};
    const double distance_m = great_circle_m(place_at(shape, here), stop);
    if (distance_m < best_m) {
      best = here;
      best_m = distance_m;
    }
    if (best && great_circle_m(shape[k + 1], stop) > near_m) break;
  }
  return best;
}

Polyline part(const Polyline& shape, Position from, Position to) {
  Polyline points{place_at(shape, from)};
  for (std::size_t k = from.segment; k < to.segment; ++k) points.push_back(shape[k + 1]);
  points.push_back(place_at(shape, to));
  return points;
}

}  // namespace

std::vector<Polyline> read_shapes(const Archive& archive, const Ids& ids,
                                  const std::vector<bool>& wanted) {
  std::vector<Polyline> shapes(ids.size());
  if (shapes.empty() || !archive.has("shapes.txt")) return shapes;

  Table table(archive, "shapes.txt");
  const Field shape_id = table.field("shape_id");
  const Field sequence = table.field("shape_pt_sequence");
  const Field latitude = table.field("shape_pt_lat");
  const Field longitude = table.field("shape_pt_lon");
  using Numbered = std::pair<std::int64_t, GeoPoint>;
  std::vector<std::vector<Numbered>> numbered(shapes.size());
  std::int64_t kept = 0;
  while (table.next()) {
    const std::optional<int> shape = ids.find(table.text(shape_id));
    const auto place = shape && wanted[*shape] ? table.place(latitude, longitude) : std::nullopt;
    if (!place) continue;
    table.limit_kept(++kept);
    numbered[*shape].emplace_back(
        table.integer(sequence, 0, std::numeric_limits<std::uint32_t>::max()), *place);
  }

  for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
    std::vector<Numbered> points = std::move(numbered[shape]);
    std::ranges::stable_sort(points, {}, &Numbered::first);
    shapes[shape].reserve(points.size());
    for (const Numbered& point : points) shapes[shape].push_back(point.second);
  }
  return shapes;
}

std::vector<Polyline> cut_at_stops(const Polyline& shape, std::span<const GeoPoint> stops) {
  std::vector<Polyline> parts;
  std::optional<Position> previous = locate(shape, stops.front(), {});
  Position reached = previous.value_or(Position{});
  for (const GeoPoint& stop : stops.subspan(1)) {
    const std::optional<Position> position = locate(shape, stop, reached);
    parts.push_back(previous && position ? part(shape, *previous, *position) : Polyline{});
    reached = position.value_or(reached);
    previous = position;
  }
  return parts;
}

}  // namespace railwatt::gtfs
