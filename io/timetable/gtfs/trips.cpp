#include "io/timetable/gtfs/trips.hpp"

#include <limits>

namespace railwatt::gtfs {
namespace {

int required_clock_s(const Table& table, Field field) {
  const std::optional<int> time_s = table.clock_s(field);
  if (!time_s) table.fail(field, "is needed");
  return *time_s;
}

void read_frequencies(Table table, Trips& all, BadRows& bad_rows) {
  const Field trip_id = table.field("trip_id");
  const Field start_time = table.field("start_time");
  const Field end_time = table.field("end_time");
  const Field headway_secs = table.field("headway_secs");
  std::int64_t kept = 0;
  while (table.next()) {
    const std::optional<int> index = table.refer(trip_id, all.ids, "trips.txt", bad_rows);
    if (!index) continue;
    Trip& trip = all.trips[*index];
    bad_rows.attempt(trip.fault, [&] {
      const int start_s = required_clock_s(table, start_time);
      const int end_s = required_clock_s(table, end_time);
      const auto headway_s = table.integer(headway_secs, 1, std::numeric_limits<int>::max());
      if (end_s < start_s) table.fail(end_time, "is before start_time");
      // The end is excluded, but a period without length stands for one departure.
      std::int64_t time_s = start_s;
      do {
        table.limit_kept(++kept);
        trip.departures_s.push_back(static_cast<int>(time_s));
        time_s += headway_s;
      } while (time_s < end_s);
    });
  }
}

}  // namespace

Trips read_trips(const Archive& archive, const Ids& route_ids, const Ids& service_ids,
                 BadRows& bad_rows) {
  Table table(archive, "trips.txt");
  const Field trip_id = table.field("trip_id");
  const Field route_id = table.field("route_id");
  const Field service_id = table.field("service_id");
  const Field shape_id = table.optional_field("shape_id");

  Trips all;
  while (table.next()) {
    const std::optional<int> index = table.enlist(trip_id, all.ids, bad_rows);
    if (!index) continue;
    const Trip trip{route_ids.find(table.text(route_id)), service_ids.find(table.text(service_id)),
                    table.enlist(shape_id, all.shape_ids)};
    if (*index == std::ssize(all.trips)) {
      all.trips.push_back(trip);
    } else if (Trip& known = all.trips[*index];
               trip.route != known.route || trip.service != known.service) {
      bad_rows.attempt(known.fault, [&] { table.fail(trip_id, "occurs twice"); });
    }
  }
  if (archive.has("frequencies.txt")) read_frequencies({archive, "frequencies.txt"}, all, bad_rows);
  return all;
}

}  // namespace railwatt::gtfs
