// Wheel power       W(v) = (lambda m a + A + B v + C v² + m g sin gamma) v
// Pantograph power  p = W / eta + aux              where W >= 0
//                   p = eta regen W + aux          where W < 0
//
// W is convex for v >= 0, as B and C are not negative. Within a phase, W and p therefore change
// sign at most once on either side of W's minimum.

#include "synthesis/pantograph.hpp"

#include <algorithm>
#include <array>

namespace railwatt::synthesis {
namespace {

constexpr double gravity_ms2 = 9.81;

/// Of the speed in m/s.
Cubic wheel_power_w(const Train& train, double acceleration_ms2, double gradient) {
  const double inertia_and_slope_kn =
      train.mass_t * (train.rotating_mass_factor * acceleration_ms2 + gravity_ms2 * gradient);
  return {0, 1e3 * (inertia_and_slope_kn + train.davis_a_kn),
          1e3 * train.davis_b_kn_per_kmh * kmh_per_ms,
          1e3 * train.davis_c_kn_per_kmh2 * kmh_per_ms * kmh_per_ms};
}

/// Where the monotone `f` changes sign, by bisection; `to` if it does not.
template <class Function>
double sign_change(const Function& f, double from, double to) {
  constexpr int halvings = 40;
  if (f(from) * f(to) >= 0) return to;
  const bool rises = f(from) < 0;
  for (int k = 0; k < halvings; ++k) {
    const double middle = (from + to) / 2;
    ((f(middle) < 0) == rises ? from : to) = middle;
  }
  return to;
}

void append_phase(const Train& train, const Phase& phase, double gradient, double begin_s,
                  std::vector<PowerSegment>& segments) {
  const Cubic wheel = wheel_power_w(train, phase.acceleration_ms2, gradient)
                          .along(phase.speed_ms, phase.acceleration_ms2);
  const double auxiliary_w = 1e3 * train.auxiliary_kw;
  const Cubic driving = wheel.scaled(1 / train.efficiency, auxiliary_w);
  const Cubic braking = wheel.scaled(train.efficiency * train.regen_fraction, auxiliary_w);

  const double end = phase.duration_s;
  const double lowest = sign_change([&](double t) { return wheel.slope(t); }, 0, end);
  std::array cuts{0.0,    sign_change(wheel, 0, lowest),     sign_change(braking, 0, lowest),
                  lowest, sign_change(braking, lowest, end), sign_change(wheel, lowest, end),
                  end};
  std::ranges::sort(cuts);
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    const double from = cuts[k - 1];
    const double to = cuts[k];
    if (from == to) continue;
    const Cubic& power = wheel((from + to) / 2) >= 0 ? driving : braking;
    segments.push_back({begin_s + from, begin_s + to, power.along(from, 1)});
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
