#include "io/timetable/gtfs/stop_times.hpp"

#include <algorithm>
#include <limits>

#include "model/error.hpp"

namespace railwatt::gtfs {
namespace {

using synthesis::Call;
using synthesis::TrackSection;

/// Gives times to the calls between the first and the last, which `tracks` join.
void interpolate(std::span<Call> calls, std::span<const TrackSection> tracks) {
  double total_m = 0;
  for (const TrackSection& track : tracks) total_m += track.length_m;
  const double running_s = calls.back().arrival_s - calls.front().departure_s;
  for (std::size_t k = 1; k + 1 < calls.size(); ++k) {
    const double share = total_m > 0 ? tracks[k - 1].length_m / total_m : 0;
    const double time_s = calls[k - 1].departure_s + share * running_s;
    calls[k] = {time_s, time_s};
  }
}

}  // namespace

std::vector<std::vector<StopTime>> read_stop_times(const Archive& archive, const Trips& trips,
                                                   const Ids& stop_ids,
                                                   const std::vector<bool>& wanted) {
  Table table(archive, "stop_times.txt");
  const Field trip_id = table.field("trip_id");
  const Field stop_id = table.field("stop_id");
  const Field stop_sequence = table.field("stop_sequence");
  const Field arrival_time = table.field("arrival_time");
  const Field departure_time = table.field("departure_time");
  const Field distance = table.optional_field("shape_dist_traveled");

  std::vector<std::vector<StopTime>> by_trip(trips.trips.size());
  std::int64_t kept = 0;
  std::optional<int> trip;
  while (table.next()) {
    // A trip's rows mostly stand together.
    if (!trip || table.text(trip_id) != trips.trip_ids[*trip]) {
      trip = table.refer(trip_id, trips.trip_ids, "trips.txt");
    }
    if (!trips.routes[trips.trips[*trip].route].rail) continue;

    const std::optional<int> arrival_s = table.clock_s(arrival_time);
    const std::optional<int> departure_s = table.clock_s(departure_time);
    const StopTime row{.sequence = static_cast<std::uint32_t>(table.integer(
                           stop_sequence, 0, std::numeric_limits<std::uint32_t>::max())),
                       .stop = table.refer(stop_id, stop_ids, "stops.txt"),
                       .arrival_s = arrival_s ? arrival_s : departure_s,
                       .departure_s = departure_s ? departure_s : arrival_s,
                       .distance = table.number(distance, -1e15, 1e15)};
    if (!wanted[*trip]) continue;
    table.limit_kept(++kept);
    by_trip[*trip].push_back(row);
  }
  if (!trip && !by_trip.empty()) throw InputError(archive.name("stop_times.txt") + ": has no rows");
  for (auto& rows : by_trip) std::ranges::stable_sort(rows, {}, &StopTime::sequence);
  return by_trip;
}

std::vector<Call> booked_calls(std::span<const StopTime> stop_times,
                               std::span<const TrackSection> tracks) {
  constexpr double day_s = 24 * 3600;
  double latest_s = 0;
  const auto unwrapped = [&](double time_s) {
    latest_s = time_s < day_s && time_s < latest_s - day_s / 2 ? time_s + day_s : time_s;
    return latest_s;
  };

  std::vector<Call> calls(stop_times.size());
  std::size_t timed = 0;
  for (std::size_t k = 0; k < calls.size(); ++k) {
    if (!stop_times[k].arrival_s) continue;
    calls[k] = {unwrapped(*stop_times[k].arrival_s), unwrapped(*stop_times[k].departure_s)};
    interpolate(std::span(calls).subspan(timed, k - timed + 1), tracks.subspan(timed, k - timed));
    timed = k;
  }
  return calls;
}

}  // namespace railwatt::gtfs
