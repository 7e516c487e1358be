#include "io/timetable/gtfs/stop_times.hpp"

#include <algorithm>
#include <limits>

namespace railwatt::gtfs {
namespace {

struct StopTimeFields {
  explicit StopTimeFields(const Table& table)
      : trip_id(table.field("trip_id")),
        stop_id(table.field("stop_id")),
        sequence(table.field("stop_sequence")),
        arrival(table.field("arrival_time")),
        departure(table.field("departure_time")),
        distance(table.optional_field("shape_dist_traveled")),
        pickup(table.optional_field("pickup_type")),
        drop_off(table.optional_field("drop_off_type")) {}

  Field trip_id, stop_id, sequence, arrival, departure, distance, pickup, drop_off;
};

StopTime read_stop_time(const Table& table, const StopTimeFields& fields, const Ids& stop_ids) {
  const std::optional<int> arrival_s = table.clock_s(fields.arrival);
  const std::optional<int> departure_s = table.clock_s(fields.departure);
  const auto is_barred = [&](Field type) {
    return table.text(type) == "1" || table.text(type) == "1.0";
  };
  StopTime row{.sequence = static_cast<std::uint32_t>(
                   table.integer(fields.sequence, 0, std::numeric_limits<std::uint32_t>::max())),
               .stop = table.refer(fields.stop_id, stop_ids, "stops.txt"),
               .arrival_s = arrival_s ? arrival_s : departure_s,
               .departure_s = departure_s ? departure_s : arrival_s,
               .distance = table.number(fields.distance, -1e15, 1e15)};
  row.passing =
      is_barred(fields.pickup) && is_barred(fields.drop_off) && row.arrival_s == row.departure_s;
  return row;
}

void widen_extent(const Table& table, const StopTimeFields& fields, TripTimes& trip) {
  std::optional<int> time_s = table.valid_clock_s(fields.departure);
  if (!time_s) time_s = table.valid_clock_s(fields.arrival);
  if (!time_s) return;
  const auto known = trip.extent.value_or(TripTimes::Extent{*time_s, *time_s});
  trip.extent = {std::min(known.earliest_s, *time_s), std::max(known.latest_s, *time_s)};
}

}  // namespace

std::vector<TripTimes> read_stop_times(const Archive& archive, Trips& trips, const Ids& stop_ids,
                                       const std::vector<bool>& wanted, BadRows& bad_rows) {
  Table table(archive, "stop_times.txt");
  const StopTimeFields fields(table);

  std::vector<TripTimes> by_trip(trips.trips.size());
  bool has_rows = false;
  std::int64_t kept = 0;
  std::optional<int> trip;
  while (table.next()) {
    has_rows = true;
    // A trip's rows mostly stand together.
    if (!trip || table.text(fields.trip_id) != trips.ids[*trip]) {
      trip = table.refer(fields.trip_id, trips.ids, "trips.txt", bad_rows);
    }
    if (!trip) continue;
    widen_extent(table, fields, by_trip[*trip]);
    if (!wanted[*trip]) continue;
    table.limit_kept(++kept);
    bad_rows.attempt(trips.trips[*trip].fault, [&] {
      by_trip[*trip].stop_times.push_back(read_stop_time(table, fields, stop_ids));
    });
  }
  if (!has_rows && !by_trip.empty()) {
    throw InputError(archive.name("stop_times.txt") + ": has no rows");
  }
  for (TripTimes& times : by_trip) {
    std::ranges::stable_sort(times.stop_times, {}, &StopTime::sequence);
  }
  return by_trip;
}

}  // namespace railwatt::gtfs
