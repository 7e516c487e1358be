// With  kappa = (1/acceleration + 1/braking) / 2,  a leg of length d at cruise speed v takes
// T = d/v + kappa v,  of which  2 kappa v  go to accelerating and braking.

#include "synthesis/leg.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt::synthesis {

double LegProfile::duration_s() const {
  return phases[0].duration_s + phases[1].duration_s + phases[2].duration_s;
}

double LegProfile::time_at(double distance_m) const {
  const auto& [start, cruise, stop] = phases;
  const double cruised_m = distance_m - start.length_m();
  if (cruised_m <= 0) return std::sqrt(2 * distance_m / start.acceleration_ms2);
  if (cruised_m <= cruise.length_m()) return start.duration_s + cruised_m / cruise.speed_ms;
  const double remaining_m = std::max(cruise.length_m() + stop.length_m() - cruised_m, 0.0);
  return duration_s() - std::sqrt(2 * remaining_m / -stop.acceleration_ms2);
}

LegProfile fit_leg(const Train& train, double length_m, double booked_s) {
  const double kappa = (1 / train.acceleration_ms2 + 1 / train.braking_ms2) / 2;
  const double triangular_ms = std::sqrt(length_m / kappa);
  const double fastest_ms = std::min(triangular_ms, train.max_speed_kmh / kmh_per_ms);
  const bool slowed = booked_s < length_m / fastest_ms + kappa * fastest_ms;

  // Of the two roots of  kappa v² - T v + d = 0  only the smaller leaves time to cruise.
  // This form of it does not cancel.
  const double discriminant = std::max(booked_s * booked_s - 4 * kappa * length_m, 0.0);
  const double v = slowed ? fastest_ms : 2 * length_m / (booked_s + std::sqrt(discriminant));

  return {.phases = {{{v / train.acceleration_ms2, 0, train.acceleration_ms2},
                      {std::max(length_m / v - kappa * v, 0.0), v, 0},
                      {v / train.braking_ms2, v, -train.braking_ms2}}},
          .slowed = slowed};
}

}  // namespace railwatt::synthesis
