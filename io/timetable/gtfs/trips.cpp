#include "io/timetable/gtfs/trips.hpp"

#include <limits>

namespace railwatt::gtfs {
namespace {

void read_routes(const Archive& archive, Trips& all) {
  Table table(archive, "routes.txt");
  const Field route_id = table.field("route_id");
  const Field route_type = table.field("route_type");
  const Field short_name = table.optional_field("route_short_name");
  const Field long_name = table.optional_field("route_long_name");
  while (table.next()) {
    table.define(route_id, all.route_ids);
    const auto type = table.integer(route_type, 0, 9'999);
    all.routes.push_back({std::string(table.text(short_name)), std::string(table.text(long_name)),
                          type == 2 || (type >= 100 && type <= 199)});
  }
}

int required_clock_s(const Table& table, Field column) {
  const std::optional<int> time_s = table.clock_s(column);
  if (!time_s) table.fail(column, "is needed");
  return *time_s;
}

}  // namespace

Trips read_trips(const Archive& archive, const Ids& services) {
  Trips all;
  read_routes(archive, all);

  Table table(archive, "trips.txt");
  const Field trip_id = table.field("trip_id");
  const Field route_id = table.field("route_id");
  const Field service_id = table.field("service_id");
  const Field shape_id = table.optional_field("shape_id");
  while (table.next()) {
    table.define(trip_id, all.trip_ids);
    Trip trip{table.refer(route_id, all.route_ids, "routes.txt"),
              services.find(table.text(service_id))};
    if (all.routes[trip.route].rail && !table.text(shape_id).empty()) {
      trip.shape = table.enlist(shape_id, all.shape_ids);
    }
    all.trips.push_back(trip);
  }
  return all;
}

std::vector<std::vector<int>> read_departures_s(const Archive& archive, const Trips& trips) {
  std::vector<std::vector<int>> departures_s(trips.trips.size());
  if (!archive.has("frequencies.txt")) return departures_s;

  Table table(archive, "frequencies.txt");
  const Field trip_id = table.field("trip_id");
  const Field start_time = table.field("start_time");
  const Field end_time = table.field("end_time");
  const Field headway_secs = table.field("headway_secs");
  std::int64_t kept = 0;
  while (table.next()) {
    const int trip = table.refer(trip_id, trips.trip_ids, "trips.txt");
    const int start_s = required_clock_s(table, start_time);
    const int end_s = required_clock_s(table, end_time);
    const auto headway_s = table.integer(headway_secs, 1, std::numeric_limits<int>::max());
    if (end_s < start_s) table.fail(end_time, "is before start_time");
    // The end is excluded, but a period without length stands for one departure.
    std::int64_t time_s = start_s;
    do {
      table.limit_kept(++kept);
      departures_s[trip].push_back(static_cast<int>(time_s));
      time_s += headway_s;
    } while (time_s < end_s);
  }
  return departures_s;
}

}  // namespace railwatt::gtfs
