#include "io/timetable/gtfs/repairs.hpp"

#include <algorithm>
#include <limits>
#include <span>

#include "synthesis/geometry.hpp"

namespace railwatt::gtfs {
namespace {

/// 360 km/h over the great circle. The fastest trains average about 320 km/h from stop to stop.
constexpr double impossible_ms = 100;

double apart_m(const Waypoint& a, const Waypoint& b) {
  return synthesis::great_circle_m(a.place, b.place);
}

/// Most feeds round their times to the minute.
bool is_too_far(double length_m, double booked_s) {
  return length_m > impossible_ms * (booked_s + 60);
}

/// Where no time at all is booked, the time is what is wrong.
bool is_too_fast(double length_m, double booked_s) {
  return booked_s > 0 && is_too_far(length_m, booked_s);
}

/// The great circles from the first waypoint to each.
std::vector<double> distances_along_m(const Itinerary& itinerary) {
  std::vector<double> along_m{0};
  for (std::size_t k = 1; k < itinerary.size(); ++k) {
    along_m.push_back(along_m.back() + apart_m(itinerary[k - 1], itinerary[k]));
  }
  return along_m;
}

/// Marks a longest subsequence that never falls; of several, the one with the greater values.
std::vector<bool> longest_ascent(std::span<const double> values) {
  std::vector<int> heads;  // heads[n] is the greatest value that starts an ascent of n + 1
  std::vector<int> successors(values.size(), -1);
  for (int k = static_cast<int>(values.size()) - 1; k >= 0; --k) {
    const auto at =
        std::ranges::partition_point(heads, [&](int h) { return values[h] >= values[k]; });
    if (at != heads.begin()) successors[k] = at[-1];
    if (at == heads.end()) {
      heads.push_back(k);
    } else {
      *at = k;
    }
  }
  std::vector<bool> marked(values.size());
  for (int k = heads.empty() ? -1 : heads.back(); k >= 0; k = successors[k]) marked[k] = true;
  return marked;
}

}  // namespace

void unwrap_midnight(Itinerary& itinerary) {
  constexpr double day_s = 24 * 3600;
  double latest_s = 0;
  // A time that goes on from the call before the latest shows that the latest is mistyped.
  double earlier_call_s = std::numeric_limits<double>::infinity();
  const auto unwrap = [&](double& time_s) {
    if (time_s < std::min({day_s, latest_s - day_s / 2, earlier_call_s})) time_s += day_s;
    latest_s = time_s;
  };
  for (Waypoint& waypoint : itinerary) {
    if (!waypoint.arrival_s) continue;
    const double latest_call_s = latest_s;
    unwrap(*waypoint.arrival_s);
    unwrap(*waypoint.departure_s);
    if (&waypoint != &itinerary.front()) earlier_call_s = latest_call_s;
  }
}

bool move_misplaced_stops(Itinerary& itinerary) {
  constexpr double least_excursion = 1.5;  // of the way by the stop over the way without it
  std::vector<double> next_arrival_s(itinerary.size());
  for (std::size_t k = itinerary.size() - 1; k > 0; --k) {
    next_arrival_s[k - 1] = itinerary[k].arrival_s.value_or(next_arrival_s[k]);
  }

  bool moved = false;
  double left_s = 0;
  for (std::size_t k = 1; k + 1 < itinerary.size(); ++k) {
    const Waypoint& before = itinerary[k - 1];
    const Waypoint& after = itinerary[k + 1];
    Waypoint& stop = itinerary[k];
    left_s = before.departure_s.value_or(left_s);
    const double in_s = stop.arrival_s.value_or(next_arrival_s[k]) - left_s;
    const double out_s = next_arrival_s[k] - stop.departure_s.value_or(left_s);
    const double in_m = apart_m(before, stop);
    const double out_m = apart_m(stop, after);
    const double direct_m = apart_m(before, after);

    const bool out_of_reach = is_too_fast(in_m, in_s) || is_too_fast(out_m, out_s);
    const bool off_the_way = in_m + out_m > least_excursion * direct_m;
    if (!out_of_reach || !off_the_way || is_too_far(direct_m, next_arrival_s[k] - left_s)) continue;
    const double share = in_s > 0 && out_s > 0 ? in_s / (in_s + out_s) : 0.5;
    stop.place = synthesis::between(before.place, after.place, share);
    moved = true;
  }
  return moved;
}

std::optional<std::string_view> incurable_defect(const Itinerary& itinerary) {
  // Feeds put unknown stops at latitude and longitude zero, which is that far from most railways.
  const auto far_apart = [](const Waypoint& a, const Waypoint& b) {
    return apart_m(a, b) > 2'500e3;
  };
  if (std::ranges::adjacent_find(itinerary, far_apart) != itinerary.end()) {
    return "one of their stops lies over 2,500 km from the next";
  }
  const double trip_s = *itinerary.back().arrival_s - *itinerary.front().departure_s;
  if (trip_s < 0) return "their last arrival is before their first departure";

  const std::vector<double> along_m = distances_along_m(itinerary);
  bool too_fast = is_too_far(along_m.back(), trip_s);
  for (std::size_t from = 0, to = 1; to < itinerary.size(); ++to) {
    if (!itinerary[to].arrival_s) continue;
    too_fast |= is_too_fast(along_m[to] - along_m[from],
                            *itinerary[to].arrival_s - *itinerary[from].departure_s);
    from = to;
  }
  if (too_fast) return "their times and stops need a speed of over 360 km/h";
  return std::nullopt;
}

// Two times can both be met if the later one's lag behind a train at the impossible speed is no
// less than the earlier one's. So the times to keep are a longest ascent of that lag.
bool blank_impossible_times(Itinerary& itinerary) {
  const std::vector<double> along_m = distances_along_m(itinerary);
  const double first_lag_s = *itinerary.front().departure_s;
  const double last_lag_s = *itinerary.back().arrival_s - along_m.back() / impossible_ms;

  bool blanked = false;
  std::vector<std::optional<double>*> times_s;
  std::vector<double> lags_s;
  for (std::size_t k = 1; k + 1 < itinerary.size(); ++k) {
    if (!itinerary[k].arrival_s) continue;
    for (std::optional<double>* time_s : {&itinerary[k].arrival_s, &itinerary[k].departure_s}) {
      const double lag_s = **time_s - along_m[k] / impossible_ms;
      if (lag_s >= first_lag_s && lag_s <= last_lag_s) {
        times_s.push_back(time_s);
        lags_s.push_back(lag_s);
      } else {
        time_s->reset();
        blanked = true;
      }
    }
  }
  const std::vector<bool> kept = longest_ascent(lags_s);
  for (std::size_t k = 0; k < kept.size(); ++k) {
    if (!kept[k]) times_s[k]->reset();
  }
  for (Waypoint& waypoint : itinerary) {
    if (!waypoint.arrival_s) waypoint.arrival_s = waypoint.departure_s;
    if (!waypoint.departure_s) waypoint.departure_s = waypoint.arrival_s;
  }
  return blanked || std::ranges::count(kept, false) > 0;
}

bool shorten_impossible_tracks(std::span<synthesis::TrackSection> tracks, const Itinerary& stops,
                               std::span<const synthesis::Call> calls, double detour_factor) {
  constexpr double rounding_m = 1;
  bool shortened = false;
  for (std::size_t k = 0; k < tracks.size(); ++k) {
    synthesis::TrackSection& track = tracks[k];
    const double usual_m = detour_factor * apart_m(stops[k], stops[k + 1]);
    const double booked_s = calls[k + 1].arrival_s - calls[k].departure_s;
    if (track.length_m < usual_m + rounding_m || !is_too_far(track.length_m, booked_s)) continue;
    track.length_m = usual_m;
    shortened = true;
  }
  return shortened;
}

}  // namespace railwatt::gtfs
