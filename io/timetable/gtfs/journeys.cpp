#include "io/timetable/gtfs/journeys.hpp"

#include <algorithm>

namespace railwatt::gtfs {

Journeys::Journeys(const Archive& archive, const Trips& trips, const std::vector<bool>& wanted,
                   Geography geography)
    : trips_(&trips),
      geography_(std::move(geography)),
      stops_(read_stops(archive, geography_.elevations)),
      stop_times_(read_stop_times(archive, trips, stops_.ids, wanted)),
      departures_s_(read_departures_s(archive, trips)) {
  std::vector<bool> followed(trips.shape_ids.size());
  for (std::size_t trip = 0; trip < wanted.size(); ++trip) {
    if (const auto shape = trips.trips[trip].shape; shape && wanted[trip]) followed[*shape] = true;
  }
  shapes_ = read_shapes(archive, trips.shape_ids, followed);
}

int Journeys::runs_per_day(int trip) const {
  return std::max(static_cast<int>(departures_s_[trip].size()), 1);
}

std::optional<std::string_view> Journeys::oddity(int trip) const {
  const std::vector<StopTime>& calls = stop_times_[trip];
  if (calls.size() < 2) return "they have fewer than two stops";
  if (!calls.front().departure_s || !calls.back().arrival_s) {
    return "their first or last stop has no time";
  }
  const auto place = [&](const StopTime& call) { return stops_.stops[call.stop].place; };
  if (!std::ranges::all_of(calls, [&](const StopTime& call) { return place(call).has_value(); })) {
    return "one of their stops has no coordinates";
  }
  // Feeds put unknown stops at latitude and longitude zero, which is that far from most railways.
  const auto far_apart = [&](const StopTime& a, const StopTime& b) {
    return synthesis::great_circle_m(*place(a), *place(b)) > 2'500e3;
  };
  if (std::ranges::adjacent_find(calls, far_apart) != calls.end()) {
    return "one of their stops lies over 2,500 km from the next";
  }
  return std::nullopt;
}

Journey Journeys::journey(int trip) {
  const std::vector<StopTime>& stop_times = stop_times_[trip];
  const std::optional<int> shape = trips_->trips[trip].shape;
  Pattern pattern{shape, {}};
  for (const StopTime& call : stop_times) pattern.second.emplace_back(call.stop, call.distance);
  std::vector<synthesis::TrackSection>& tracks = tracks_[std::move(pattern)];
  if (tracks.empty()) {
    const Polyline none;
    tracks = lay_tracks(stop_times, stops_, shape ? shapes_[*shape] : none,
                        geography_.detour_factor, geography_.areas);
  }

  std::vector<int> shifts_s = departures_s_[trip];
  for (int& shift_s : shifts_s) shift_s -= *stop_times.front().departure_s;
  if (shifts_s.empty()) shifts_s = {0};
  return {tracks, booked_calls(stop_times, tracks), std::move(shifts_s)};
}

}  // namespace railwatt::gtfs
