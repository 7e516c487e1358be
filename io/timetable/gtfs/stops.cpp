#include "io/timetable/gtfs/stops.hpp"

#include <utility>

#include "synthesis/geometry.hpp"

namespace railwatt::gtfs {
namespace {

void inherit(const std::vector<std::string>& parent_ids, Stops& all) {
  constexpr int generations = 2;  // boarding area, platform, station
  for (int generation = 0; generation < generations; ++generation) {
    for (std::size_t k = 0; k < all.stops.size(); ++k) {
      const std::optional<int> parent = all.ids.find(parent_ids[k]);
      if (!parent) continue;
      Stop& stop = all.stops[k];
      if (!stop.place && stop.fault.empty()) stop.fault = all.stops[*parent].fault;
      if (!stop.place) stop.place = all.stops[*parent].place;
      if (!stop.elevation_m) stop.elevation_m = all.stops[*parent].elevation_m;
    }
  }
}

/// Merged feeds list a station once for each source.
bool is_same_station(const Stop& a, const Stop& b) {
  constexpr double station_m = 500;
  return a.place && b.place && synthesis::great_circle_m(*a.place, *b.place) < station_m;
}

}  // namespace

Stops read_stops(const Archive& archive, Elevations& elevations, BadRows& bad_rows) {
  Table table(archive, "stops.txt");
  const Field stop_id = table.field("stop_id");
  const Field latitude = table.field("stop_lat");
  const Field longitude = table.field("stop_lon");
  const Field parent_station = table.optional_field("parent_station");
  const Field elevation = table.optional_field("stop_elevation");

  Stops all;
  std::vector<std::string> parent_ids;
  while (table.next()) {
    const std::optional<int> index = table.enlist(stop_id, all.ids, bad_rows);
    if (!index) continue;
    Stop stop{.elevation_m = elevations.take(table.text(stop_id))};
    bad_rows.attempt(stop.fault, [&] {
      stop.place = table.place(latitude, longitude);
      if (stop.elevation_m) return;
      stop.elevation_m = table.number(elevation, -most_elevation_m, most_elevation_m);
    });
    if (*index == std::ssize(all.stops)) {
      all.stops.push_back(std::move(stop));
      parent_ids.emplace_back(table.text(parent_station));
    } else if (Stop& known = all.stops[*index]; !is_same_station(known, stop)) {
      bad_rows.attempt(known.fault, [&] { table.fail(stop_id, "occurs twice"); });
    }
  }
  inherit(parent_ids, all);
  return all;
}

}  // namespace railwatt::gtfs
