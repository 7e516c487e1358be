#pragma once

#include <vector>

#include "synthesis/cubic.hpp"
#include "synthesis/leg.hpp"

namespace railwatt::synthesis {

/// A span of time in which a train's pantograph power is one cubic of one sign.
struct PowerSegment {
  double begin_s = 0;
  double end_s = 0;
  Cubic power_w;  ///< of the time since begin_s; positive when drawn

  [[nodiscard]] double energy_j() const { return power_w.integral(0, end_s - begin_s); }

  /// As a cubic of the time since `time_s`.
  [[nodiscard]] Cubic power_from(double time_s) const { return power_w.along(time_s - begin_s, 1); }
};

/// The power over a whole leg, in order and from time zero. `gradient` is rise over length.
[[nodiscard]] std::vector<PowerSegment> pantograph_power(const Train& train, const LegProfile& profile,
                                                  double gradient);

}  // namespace railwatt::synthesis
