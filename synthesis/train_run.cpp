#include "synthesis/train_run.hpp"

#include <algorithm>

namespace railwatt::synthesis {
namespace {

/// Moves the run on to its arrival at the end of the track.
void drive_leg(const Train& train, const TrackSection& track, double departure_s, double due_s,
               TrainRun& run) {
  run.arrival_s = departure_s;
  if (track.length_m == 0) return;
  const LegProfile profile = fit_leg(train, track.length_m, due_s - departure_s, track.gradient);
  run.slowed_legs += profile.slowed ? 1 : 0;
  run.arrival_s += profile.duration_s();

  const std::vector<PowerSegment> segments = pantograph_power(train, profile, track.gradient);
  double enters_s = 0;
  for (const auto [area, end_share] : track.supply_sections) {
    const double leaves_s =
        end_share < 1 ? profile.time_at(end_share * track.length_m) : profile.duration_s();
    for (const PowerSegment& segment : segments) {
      const double from_s = std::max(segment.begin_s, enters_s);
      const double to_s = std::min(segment.end_s, leaves_s);
      if (from_s >= to_s) continue;
      PowerSegment part = segment.part(from_s, to_s);
      part.begin_s += departure_s;
      part.end_s += departure_s;
      run.loads.push_back({area, part});
    }
    enters_s = leaves_s;
  }
}

}  // namespace

void TrackSection::append(const TrackSection& next) {
  if (next.length_m == 0) return;
  const double next_share = next.length_m / (length_m + next.length_m);
  length_m += next.length_m;
  gradient += next_share * (next.gradient - gradient);
  for (SupplySection& section : supply_sections) section.end_share *= 1 - next_share;
  for (const auto [area, end_share] : next.supply_sections) {
    if (area != supply_sections.back().area) supply_sections.push_back({area});
    supply_sections.back().end_share = 1 - next_share * (1 - end_share);
  }
}

TrainRun drive(const Train& train, std::span<const TrackSection> tracks,
               std::span<const Call> calls, double min_dwell_s) {
  TrainRun run;
  double departure_s = 0;
  for (std::size_t k = 0; k < tracks.size(); ++k) {
    const Call& next = calls[k + 1];
    const bool goes_on = k + 1 < tracks.size();
    const double due_s =
        goes_on ? std::min(next.arrival_s, next.departure_s - min_dwell_s) : next.arrival_s;
    drive_leg(train, tracks[k], departure_s, due_s, run);
    run.worst_delay_s = std::max(run.worst_delay_s, run.arrival_s - next.arrival_s);
    departure_s = std::max(next.departure_s, run.arrival_s + min_dwell_s);
    if (goes_on && run.arrival_s < departure_s) {
      run.loads.push_back({tracks[k].supply_sections.back().area,
                           {run.arrival_s, departure_s, {1e3 * train.auxiliary_kw}}});
    }
  }
  return run;
}

}  // namespace railwatt::synthesis
