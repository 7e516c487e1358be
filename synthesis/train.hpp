#pragma once

#include <limits>
#include <string>

#include "synthesis/cubic.hpp"

namespace railwatt::synthesis {

inline constexpr double kmh_per_ms = 3.6;

/// A type of train. Its running resistance on level track is Davis's  A + B v + C v².
struct Train {
  std::string id;
  double mass_t = 0;
  double rotating_mass_factor = 1;
  double davis_a_kn = 0;
  double davis_b_kn_per_kmh = 0;
  double davis_c_kn_per_kmh2 = 0;
  double acceleration_ms2 = 0;
  double braking_ms2 = 0;  ///< positive
  double max_speed_kmh = std::numeric_limits<double>::infinity();
  /// At the wheel, for traction and for the electric brake.
  double max_power_mw = std::numeric_limits<double>::infinity();
  double efficiency = 1;      ///< between pantograph and wheel, either way
  double regen_fraction = 0;  ///< the share of braking that is electric
  double auxiliary_kw = 0;

  /// (lambda m a + A + B v + C v² + m g sin gamma) v,  of the speed v in m/s. It is convex for
  /// v >= 0, as B and C are not negative. `gradient` is rise over length.
  [[nodiscard]] Cubic wheel_power_w(double dv_dt_ms2, double gradient) const {
    constexpr double gravity_ms2 = 9.81;
    const double inertia_and_slope_kn =
        mass_t * (rotating_mass_factor * dv_dt_ms2 + gravity_ms2 * gradient);
    return {0, 1e3 * (inertia_and_slope_kn + davis_a_kn), 1e3 * davis_b_kn_per_kmh * kmh_per_ms,
            1e3 * davis_c_kn_per_kmh2 * kmh_per_ms * kmh_per_ms};
  }
};

}  // namespace railwatt::synthesis
