#pragma once

#include <limits>
#include <string>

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
  double efficiency = 1;      ///< between pantograph and wheel, either way
  double regen_fraction = 0;  ///< the share of braking that is electric
  double auxiliary_kw = 0;
};

}  // namespace railwatt::synthesis
