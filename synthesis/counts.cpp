#include "synthesis/counts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "synthesis/shaping.hpp"

namespace railwatt::synthesis {
namespace {

/// From minute zero.
std::vector<Call> booked_calls(const Category& category) {
  std::vector<Call> calls(1);
  for (int leg = 0; leg < category.legs; ++leg) {
    const double arrival_s = calls.back().departure_s + 60 * category.leg_minutes;
    calls.push_back({arrival_s, arrival_s + 60 * category.dwell_minutes});
  }
  return calls;
}

/// From the start of the hour in which the trains are counted; ascending.
std::vector<double> departures_s(const Category& category, double trip_s) {
  std::vector<double> times_s;
  times_s.reserve(category.departure_minutes.size() + category.arrival_minutes.size());
  for (const double minute : category.departure_minutes) times_s.push_back(60 * minute);
  for (const double minute : category.arrival_minutes) times_s.push_back(60 * minute - trip_s);
  if (times_s.empty()) {
    for (int minute = 0; minute < 60; ++minute) times_s.push_back(60 * (minute + 0.5));
  }
  std::ranges::sort(times_s);
  return times_s;
}

int whole_hours(double time_s) {
  return static_cast<int>(std::ceil(std::max(time_s, 0.0) / 3600));
}

}  // namespace

std::optional<ClockFace> clock_face(const Train& train, const Category& category,
                                    double min_dwell_s) {
  const std::vector<Call> calls = booked_calls(category);
  const auto drive_on = [&](double gradient_permille) {
    const TrackSection track{1e3 * category.leg_km, gradient_permille / 1e3, {{.area = 0}}};
    return drive(train, std::vector(category.legs, track), calls, min_dwell_s);
  };
  const std::array runs{drive_on(category.gradient_permille),
                        drive_on(-category.gradient_permille)};
  const std::vector<double> starts_s = departures_s(category, calls.back().arrival_s);
  const double trip_s = std::max(runs[0].arrival_s, runs[1].arrival_s);
  if (trip_s > 3600.0 * longest_counted_trip_hours) return std::nullopt;

  ClockFace face;
  face.hours_before = whole_hours(-starts_s.front());
  face.hours_after = whole_hours(starts_s.back() + trip_s - 3600);
  const Time counted{};
  Traction traction = idle_traction(1, counted - std::chrono::hours(face.hours_before),
                                    quarters_per_hour * (face.hours_before + 1 + face.hours_after));
  Meter meter(traction);
  const double share = 1.0 / static_cast<double>(runs.size() * starts_s.size());
  for (const TrainRun& run : runs) {
    for (const double start_s : starts_s) {
      meter.add(run, counted + std::chrono::seconds(std::lround(start_s)), share);
    }
  }
  face.tallies = meter.tallies();
  face.power = std::move(traction.areas[0]);
  return face;
}

void add_trains(const ClockFace& face, int hour, double trains, AreaPower& power) {
  const int first = quarters_per_hour * (hour - face.hours_before);
  const auto end =
      std::min(first + std::ssize(face.power.motoring_mw), std::ssize(power.motoring_mw));
  for (int quarter = std::max(first, 0); quarter < end; ++quarter) {
    power.motoring_mw[quarter] += trains * face.power.motoring_mw[quarter - first];
    power.braking_mw[quarter] += trains * face.power.braking_mw[quarter - first];
  }
}

Tally tally_within(const ClockFace& face, int hour, QuarterRange quarters) {
  const int first = quarters_per_hour * (hour - face.hours_before);
  return sum_within(face.tallies, {quarters.begin - first, quarters.end - first});
}

}  // namespace railwatt::synthesis
