#include "synthesis/meter.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt::synthesis {

Traction idle_traction(int areas, Time first, int quarter_hours) {
  const std::vector<double> zeros(quarter_hours);
  return {first, quarter_hours, std::vector<AreaPower>(areas, {zeros, zeros})};
}

void Meter::add(const TrainRun& run, Time departure, double weight) {
  constexpr auto quarter_s = static_cast<double>(stage_length.count());
  const auto quarter_at = [](double time_s) {
    return static_cast<int>(time_s) / static_cast<int>(quarter_s);
  };
  const auto departure_s = static_cast<double>((departure - traction_->first).count());
  const double last_s = traction_->quarter_hours * quarter_s;
  if (departure_s >= last_s || departure_s + run.arrival_s < 0) return;

  tallies_.resize(traction_->quarter_hours);
  if (departure_s >= 0) {
    const Tally trip{.trips = 1,
                     .slowed_trips = run.slowed_legs > 0 ? 1.0 : 0.0,
                     .slowed_legs = static_cast<double>(run.slowed_legs)};
    tallies_[quarter_at(departure_s)].add(trip, weight);
  }
  for (const auto& [area, segment] : run.loads) {
    const double end_s = std::min(departure_s + segment.end_s, last_s);
    for (double from_s = std::max(departure_s + segment.begin_s, 0.0); from_s < end_s;) {
      const int quarter = quarter_at(from_s);
      const double to_s = std::min((quarter + 1) * quarter_s, end_s);
      const double energy_j = segment.energy_j(from_s - departure_s, to_s - departure_s);
      const double power_mw = weight * std::abs(energy_j) / (1e6 * quarter_s);
      const bool motoring = energy_j >= 0;

      Tally& tally = tallies_[quarter];
      tally.train_km += weight * segment.length_m(from_s - departure_s, to_s - departure_s) / 1e3;
      (motoring ? tally.motoring_mwh : tally.braking_mwh) += stage_hours * power_mw;
      if (area != no_area) {
        AreaPower& power = traction_->areas[area];
        (motoring ? power.motoring_mw : power.braking_mw)[quarter] += power_mw;
      } else if (motoring) {
        tally.out_of_reach_mwh += stage_hours * power_mw;
      }
      from_s = to_s;
    }
  }
}

Tally sum_within(std::span<const Tally> tallies, QuarterRange quarters) {
  Tally sum;
  const int end = std::min(quarters.end, static_cast<int>(tallies.size()));
  for (int k = std::max(quarters.begin, 0); k < end; ++k) sum.add(tallies[k]);
  return sum;
}

}  // namespace railwatt::synthesis
