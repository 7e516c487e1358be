#include "io/timetable/gtfs/journeys.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "io/timetable/gtfs/repairs.hpp"

namespace railwatt::gtfs {
namespace {

using synthesis::Call;
using synthesis::TrackSection;

/// From stop to stop, through the passing points between.
std::vector<TrackSection> tracks_between_stops(const Itinerary& itinerary,
                                               std::span<const TrackSection> pieces) {
  std::vector<TrackSection> tracks;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    if (itinerary[k].passing) {
      tracks.back().append(pieces[k]);
    } else {
      tracks.push_back(pieces[k]);
    }
  }
  return tracks;
}

/// Gives times to the calls between the first and the last, which `tracks` join.
void interpolate_calls(std::span<Call> calls, std::span<const TrackSection> tracks) {
  double total_m = 0;
  for (const TrackSection& track : tracks) total_m += track.length_m;
  const double running_s = calls.back().arrival_s - calls.front().departure_s;
  for (std::size_t k = 1; k + 1 < calls.size(); ++k) {
    const double share = total_m > 0 ? tracks[k - 1].length_m / total_m : 0;
    const double time_s = calls[k - 1].departure_s + share * running_s;
    calls[k] = {time_s, time_s};
  }
}

/// Blank times are interpolated by distance.
std::vector<Call> calls_at(const Itinerary& stops, std::span<const TrackSection> tracks) {
  const double zero_s = *stops.front().departure_s;
  std::vector<Call> calls(stops.size());
  for (std::size_t timed = 0, k = 1; k < calls.size(); ++k) {
    if (!stops[k].arrival_s) continue;
    calls[k] = {*stops[k].arrival_s - zero_s, *stops[k].departure_s - zero_s};
    interpolate_calls(std::span(calls).subspan(timed, k - timed + 1),
                      tracks.subspan(timed, k - timed));
    timed = k;
  }
  return calls;
}

/// Places count to a hundredth of a degree, so that most platforms of a station are one.
std::size_t fingerprint_of(const Itinerary& stops) {
  std::u32string words;
  const auto add = [&](double value) { words += static_cast<char32_t>(std::lround(value)); };
  for (const Waypoint& stop : stops) {
    add(100 * stop.place.latitude_deg);
    add(100 * stop.place.longitude_deg);
    const std::optional<double> time_s = &stop == &stops.back() ? stop.arrival_s : stop.departure_s;
    add(time_s ? *time_s - *stops.front().departure_s : 0);
  }
  return std::hash<std::u32string>{}(words);
}

}  // namespace

std::string JourneyPlanner::fault(const Trip& trip, const TripTimes& times) const {
  if (!trip.fault.empty()) return trip.fault;
  for (const StopTime& row : times.stop_times) {
    if (const Stop& stop = stops_.stops[row.stop]; !stop.fault.empty()) return stop.fault;
  }
  return trip.shape ? shapes_[*trip.shape].fault : "";
}

Journey JourneyPlanner::plan(const Trip& trip, const TripTimes& times) {
  if (const auto defect = missing_part(times)) return {defect};
  Itinerary itinerary = itinerary_of(times);
  unwrap_midnight(itinerary);
  Journey journey;
  if (move_misplaced_stops(itinerary)) {
    journey.repairs.emplace_back(
        "a stop lies too far off the way for its times, and is moved between its neighbours");
  }
  if (const auto defect = incurable_defect(itinerary)) return {defect};
  if (blank_impossible_times(itinerary)) {
    journey.repairs.emplace_back("times that repeat or run backwards are interpolated");
  }

  journey.tracks = tracks_between_stops(itinerary, tracks_of(itinerary, trip.shape));
  std::erase_if(itinerary, [](const Waypoint& waypoint) { return waypoint.passing; });
  journey.departure_s = static_cast<int>(*itinerary.front().departure_s);
  journey.calls = calls_at(itinerary, journey.tracks);
  if (shorten_impossible_tracks(journey.tracks, itinerary, journey.calls,
                                geography_->detour_factor)) {
    journey.repairs.emplace_back("a distance or shape is too long for its times, and is ignored");
  }
  journey.fingerprint = fingerprint_of(itinerary);
  return journey;
}

std::optional<std::string_view> JourneyPlanner::missing_part(const TripTimes& times) const {
  const std::vector<StopTime>& rows = times.stop_times;
  if (rows.size() < 2) return "they have fewer than two stops";
  if (!rows.front().departure_s || !rows.back().arrival_s) {
    return "their first or last stop has no time";
  }
  const auto has_place = [&](const StopTime& row) {
    return stops_.stops[row.stop].place.has_value();
  };
  if (!std::ranges::all_of(rows, has_place)) return "one of their stops has no coordinates";
  return std::nullopt;
}

Itinerary JourneyPlanner::itinerary_of(const TripTimes& times) const {
  Itinerary itinerary;
  for (const StopTime& row : times.stop_times) {
    const Stop& stop = stops_.stops[row.stop];
    Waypoint waypoint{*stop.place, stop.elevation_m, row.distance};
    waypoint.passing = row.passing && !itinerary.empty() && &row != &times.stop_times.back();
    if (!waypoint.passing) {
      waypoint.arrival_s = row.arrival_s;
      waypoint.departure_s = row.departure_s;
    }
    itinerary.push_back(waypoint);
  }
  return itinerary;
}

const std::vector<TrackSection>& JourneyPlanner::tracks_of(const Itinerary& itinerary,
                                                           std::optional<int> shape) {
  Pattern pattern{shape, {}};
  for (const Waypoint& waypoint : itinerary) {
    pattern.second.emplace_back(waypoint.place.latitude_deg, waypoint.place.longitude_deg,
                                waypoint.elevation_m, waypoint.distance);
  }
  std::vector<TrackSection>& tracks = tracks_[std::move(pattern)];
  if (tracks.empty()) {
    const Shape none;
    tracks = lay_tracks(itinerary, shape ? shapes_[*shape] : none, geography_->detour_factor,
                        geography_->areas);
  }
  return tracks;
}

}  // namespace railwatt::gtfs
