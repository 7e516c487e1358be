// With  kappa = (1/acceleration + 1/braking) / 2,  a leg of length d at cruise speed v takes
// T = d/v + kappa v,  of which  2 kappa v  go to accelerating and braking.
//
// Under a power limit the acceleration falls in steps. The same formula holds for the last step,
// once the leg is extended back to where a train with that step's acceleration would have started.

#include "synthesis/leg.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt::synthesis {
namespace {

/// From one step of acceleration at full power to the next.
constexpr double speed_ratio = 1.05;

double kappa_of(const Train& train, double acceleration_ms2) {
  return (1 / acceleration_ms2 + 1 / train.braking_ms2) / 2;
}

/// The speed up to which the power suffices for an acceleration, or `most_ms` if that is lower.
double speed_at_full_power(const Train& train, double acceleration_ms2, double gradient,
                           double most_ms) {
  const Cubic needed_w = train.wheel_power_w(acceleration_ms2, gradient);
  return sign_change(needed_w.scaled(1, -1e6 * train.max_power_mw), 0, most_ms);
}

/// The constant acceleration between two speeds whose mean power is the limit.
double acceleration_at_full_power(const Train& train, double gradient, double from_ms,
                                  double to_ms) {
  constexpr double least_ms2 = 1e-6;  // rounding may leave none next to the balancing speed
  const double resisting_w =
      train.wheel_power_w(0, gradient).integral(from_ms, to_ms) / (to_ms - from_ms);
  const double momentum = 1e3 * train.mass_t * train.rotating_mass_factor * (from_ms + to_ms) / 2;
  return std::clamp((1e6 * train.max_power_mw - resisting_w) / momentum, least_ms2,
                    train.acceleration_ms2);
}

/// Of the two roots of  kappa v² - T v + d = 0  only the smaller leaves time to cruise.
/// This form of it does not cancel.
double cruise_speed_ms(double kappa, double length_m, double time_s) {
  const double discriminant = std::max(time_s * time_s - 4 * kappa * length_m, 0.0);
  return 2 * length_m / (time_s + std::sqrt(discriminant));
}

}  // namespace

double LegProfile::duration_s() const {
  double sum_s = 0;
  for (const Phase& phase : phases) sum_s += phase.duration_s;
  return sum_s;
}

double LegProfile::time_at(double distance_m) const {
  double time_s = 0;
  for (const Phase& phase : phases) {
    if (distance_m <= 0) break;
    if (distance_m < phase.length_m()) {
      const double squared = std::pow(phase.speed_ms, 2) + 2 * phase.acceleration_ms2 * distance_m;
      return time_s + 2 * distance_m / (phase.speed_ms + std::sqrt(std::max(squared, 0.0)));
    }
    distance_m -= phase.length_m();
    time_s += phase.duration_s;
  }
  return time_s;
}

LegProfile fit_leg(const Train& train, double length_m, double booked_s, double gradient) {
  const double unlimited_ms =
      std::min(std::sqrt(length_m / kappa_of(train, train.acceleration_ms2)),
               train.max_speed_kmh / kmh_per_ms);
  const double top_ms = speed_at_full_power(train, 0, gradient, unlimited_ms);

  LegProfile leg;
  double from_ms = 0;
  double to_ms = speed_at_full_power(train, train.acceleration_ms2, gradient, top_ms);
  double a = train.acceleration_ms2;
  while (true) {
    const double kappa = kappa_of(train, a);
    const double extended_m = length_m + from_ms * from_ms / (2 * a);
    const double extended_s = booked_s + from_ms / a;
    const double fastest_ms = std::min(std::sqrt(extended_m / kappa), to_ms);
    leg.slowed = extended_s < extended_m / fastest_ms + kappa * fastest_ms;
    if (!leg.slowed || fastest_ms < to_ms || to_ms == top_ms) {
      const double v = leg.slowed ? fastest_ms : cruise_speed_ms(kappa, extended_m, extended_s);
      leg.phases.insert(leg.phases.end(), {{std::max(v - from_ms, 0.0) / a, from_ms, a},
                                           {std::max(extended_m / v - kappa * v, 0.0), v, 0},
                                           {v / train.braking_ms2, v, -train.braking_ms2}});
      return leg;
    }
    const Phase& step = leg.phases.emplace_back(Phase{(to_ms - from_ms) / a, from_ms, a});
    length_m -= step.length_m();
    booked_s -= step.duration_s;
    from_ms = to_ms;
    to_ms = std::min(speed_ratio * from_ms, top_ms);
    a = acceleration_at_full_power(train, gradient, from_ms, to_ms);
  }
}

}  // namespace railwatt::synthesis
