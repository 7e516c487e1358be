// With the wheel power W, the pantograph power is
//
//   p = W / eta + aux                             where W >= 0
//   p = eta max(regen W, -max_power) + aux        where W < 0
//
// W is convex within a phase, so it passes any level at most once on either side of its minimum.

#include "synthesis/pantograph.hpp"

#include <algorithm>
#include <array>

namespace railwatt::synthesis {
namespace {

void append_phase(const Train& train, const Phase& phase, double gradient, double begin_s,
                  std::vector<PowerSegment>& segments) {
  const Cubic wheel = train.wheel_power_w(phase.acceleration_ms2, gradient)
                          .along(phase.speed_ms, phase.acceleration_ms2);
  const double auxiliary_w = 1e3 * train.auxiliary_kw;
  const double limit_w = 1e6 * train.max_power_mw;
  const Cubic driving = wheel.scaled(1 / train.efficiency, auxiliary_w);
  const Cubic braking = wheel.scaled(train.efficiency * train.regen_fraction, auxiliary_w);
  const Cubic full_braking{auxiliary_w - train.efficiency * limit_w};
  const Cubic brake_margin = wheel.scaled(train.regen_fraction, limit_w);

  const double end = phase.duration_s;
  const double lowest = sign_change([&](double t) { return wheel.slope(t); }, 0, end);
  std::array cuts{0.0,
                  sign_change(wheel, 0, lowest),
                  sign_change(braking, 0, lowest),
                  sign_change(brake_margin, 0, lowest),
                  lowest,
                  sign_change(brake_margin, lowest, end),
                  sign_change(braking, lowest, end),
                  sign_change(wheel, lowest, end),
                  end};
  std::ranges::sort(cuts);
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    const double from = cuts[k - 1];
    const double to = cuts[k];
    if (from == to) continue;
    const double middle = (from + to) / 2;
    const Cubic& electric_brake = brake_margin(middle) >= 0 ? braking : full_braking;
    const Cubic& power = wheel(middle) >= 0 ? driving : electric_brake;
    segments.push_back({begin_s + from, begin_s + to, power.along(from, 1), phase.speed_at(from),
                        phase.acceleration_ms2});
  }
}

}  // namespace

std::vector<PowerSegment> pantograph_power(const Train& train, const LegProfile& profile,
                                           double gradient) {
  std::vector<PowerSegment> segments;
  double begin_s = 0;
  for (const Phase& phase : profile.phases) {
    append_phase(train, phase, gradient, begin_s, segments);
    begin_s += phase.duration_s;
  }
  return segments;
}

}  // namespace railwatt::synthesis
