#include "io/timetable/gtfs/shapes.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

namespace railwatt::gtfs {
namespace {

struct ShapeRow {
  std::int64_t sequence = 0;
  GeoPoint place;
  std::optional<float> distance;
};

void assemble_shape(std::vector<ShapeRow> rows, Shape& shape) {
  std::ranges::stable_sort(rows, {}, &ShapeRow::sequence);
  const auto repeats = std::ranges::unique(rows, [](const ShapeRow& a, const ShapeRow& b) {
    return a.place.latitude_deg == b.place.latitude_deg &&
           a.place.longitude_deg == b.place.longitude_deg;
  });
  rows.erase(repeats.begin(), repeats.end());

  shape.points.reserve(rows.size());
  for (const ShapeRow& row : rows) {
    shape.points.push_back(row.place);
    if (row.distance) shape.distances.push_back(*row.distance);
  }
  if (shape.distances.size() != rows.size() || !std::ranges::is_sorted(shape.distances)) {
    shape.distances = {};
  }
}

}  // namespace

std::vector<Shape> read_shapes(const Archive& archive, const Ids& ids,
                               const std::vector<bool>& wanted, BadRows& bad_rows) {
  std::vector<Shape> shapes(ids.size());
  if (std::ranges::count(wanted, true) == 0 || !archive.has("shapes.txt")) return shapes;

  Table table(archive, "shapes.txt");
  const Field shape_id = table.field("shape_id");
  const Field sequence = table.field("shape_pt_sequence");
  const Field latitude = table.field("shape_pt_lat");
  const Field longitude = table.field("shape_pt_lon");
  const Field distance = table.optional_field("shape_dist_traveled");
  std::vector<std::vector<ShapeRow>> rows(shapes.size());
  std::int64_t kept = 0;
  while (table.next()) {
    const std::optional<int> shape = ids.find(table.text(shape_id));
    if (!shape || !wanted[*shape]) continue;
    table.limit_kept(++kept);
    bad_rows.attempt(shapes[*shape].fault, [&] {
      const std::optional<GeoPoint> place = table.place(latitude, longitude);
      if (!place) return;
      rows[*shape].push_back({table.integer(sequence, 0, std::numeric_limits<std::uint32_t>::max()),
                              *place, table.valid_number(distance, -1e15, 1e15)});
    });
  }
  for (std::size_t k = 0; k < shapes.size(); ++k) assemble_shape(std::move(rows[k]), shapes[k]);
  return shapes;
}

}  // namespace railwatt::gtfs
