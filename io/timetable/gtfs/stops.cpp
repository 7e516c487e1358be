#include "io/timetable/gtfs/stops.hpp"

#include <string>

#include "io/timetable/gtfs/elevations.hpp"

namespace railwatt::gtfs {
namespace {

void inherit(const std::vector<std::string>& parent_ids, Stops& all) {
  constexpr int generations = 2;  // boarding area, platform, station
  for (int generation = 0; generation < generations; ++generation) {
    for (std::size_t k = 0; k < all.stops.size(); ++k) {
      const std::optional<int> parent = all.ids.find(parent_ids[k]);
      if (!parent) continue;
      Stop& stop = all.stops[k];
      if (!stop.place) stop.place = all.stops[*parent].place;
      if (!stop.elevation_m) stop.elevation_m = all.stops[*parent].elevation_m;
    }
  }
}

}  // namespace

Stops read_stops(const Archive& archive, const std::optional<std::filesystem::path>& elevations) {
  Table table(archive, "stops.txt");
  const Field stop_id = table.field("stop_id");
  const Field latitude = table.field("stop_lat");
  const Field longitude = table.field("stop_lon");
  const Field parent_station = table.optional_field("parent_station");
  const Field elevation = table.optional_field("stop_elevation");

  Stops all;
  std::vector<std::string> parent_ids;
  while (table.next()) {
    table.define(stop_id, all.ids);
    all.stops.push_back({table.place(latitude, longitude),
                         table.number(elevation, -most_elevation_m, most_elevation_m)});
    parent_ids.emplace_back(table.text(parent_station));
  }
  if (elevations) read_elevations(*elevations, all);
  inherit(parent_ids, all);
  return all;
}

}  // namespace railwatt::gtfs
