#include "synthesis/train_run.hpp"

#include <algorithm>

namespace railwatt::synthesis {
namespace {

void record(TrainRun& run, int area, const PowerSegment& segment) {
  constexpr double joules_per_mwh = 3.6e9;
  const double energy_mwh = segment.energy_j() / joules_per_mwh;
  run.tally.motoring_mwh += std::max(energy_mwh, 0.0);
  run.tally.braking_mwh += std::max(-energy_mwh, 0.0);
  if (area == no_area) {
    run.tally.out_of_reach_mwh += std::max(energy_mwh, 0.0);
  } else {
    run.loads.push_back({area, segment});
  }
}

/// Returns the time of arrival.
double drive_leg(const Train& train, const TrackSection& track, double departure_s, double due_s,
                 TrainRun& run) {
  if (track.length_m == 0) return departure_s;
  const LegProfile profile = fit_leg(train, track.length_m, due_s - departure_s);
  run.tally.train_km += track.length_m / 1e3;
  run.tally.slowed_legs += profile.slowed ? 1 : 0;

  const std::vector<PowerSegment> segments = pantograph_power(train, profile, track.gradient);
  double enters_s = 0;
  for (const auto [area, end_share] : track.supply_sections) {
    const double leaves_s =
        end_share < 1 ? profile.time_at(end_share * track.length_m) : profile.duration_s();
    for (const PowerSegment& segment : segments) {
      const double from_s = std::max(segment.begin_s, enters_s);
      const double to_s = std::min(segment.end_s, leaves_s);
      if (from_s >= to_s) continue;
      record(run, area, {departure_s + from_s, departure_s + to_s, segment.power_from(from_s)});
    }
    enters_s = leaves_s;
  }
  return departure_s + profile.duration_s();
}

}  // namespace

TrainRun drive(const Train& train, std::span<const TrackSection> tracks, std::span<const Call> calls) {
  TrainRun run;
  for (std::size_t k = 0; k < tracks.size(); ++k) {
    const Call& next = calls[k + 1];
    const double arrival_s = drive_leg(train, tracks[k], calls[k].departure_s, next.arrival_s, run);
    const bool stands = k + 1 < tracks.size() && arrival_s < next.departure_s;
    if (stands) {
      record(run, tracks[k].supply_sections.back().area,
             {arrival_s, next.departure_s, {1e3 * train.auxiliary_kw}});
    }
  }
  run.tally.trips = 1;
  run.tally.slowed_trips = std::min(run.tally.slowed_legs, 1.0);
  return run;
}

}  // namespace railwatt::synthesis
