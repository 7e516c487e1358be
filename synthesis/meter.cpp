#include "synthesis/meter.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt::synthesis {

Traction idle_traction(int areas, Time first, int quarter_hours) {
  const std::vector<double> zeros(quarter_hours);
  return {first, quarter_hours, std::vector<AreaPower>(areas, {zeros, zeros})};
}

void meter(const TrainRun& run, Time origin, Traction& traction, double weight) {
  constexpr auto quarter_s = static_cast<double>(stage_length.count());
  const auto origin_s = static_cast<double>((origin - traction.first).count());
  const double last_s = traction.quarter_hours * quarter_s;

  for (const auto& [area, segment] : run.loads) {
    const double begin_s = origin_s + segment.begin_s;
    const double end_s = std::min(origin_s + segment.end_s, last_s);
    AreaPower& power = traction.areas[area];
    for (double from_s = std::max(begin_s, 0.0); from_s < end_s;) {
      const int quarter = static_cast<int>(from_s) / static_cast<int>(quarter_s);
      const double to_s = std::min((quarter + 1) * quarter_s, end_s);
      const double energy_j = segment.power_w.integral(from_s - begin_s, to_s - begin_s);
      std::vector<double>& channel_mw = energy_j >= 0 ? power.motoring_mw : power.braking_mw;
      channel_mw[quarter] += weight * std::abs(energy_j) / (1e6 * quarter_s);
      from_s = to_s;
    }
  }
}

}  // namespace railwatt::synthesis
