#pragma once

#include <vector>

#include "synthesis/cubic.hpp"
#include "synthesis/leg.hpp"

namespace railwatt::synthesis {

/// A span of time in which a train's pantograph power is one cubic of one sign.
struct PowerSegment {
  double begin_s = 0;
  double end_s = 0;
  Cubic power_w;        ///< of the time since begin_s; positive when drawn
  double speed_ms = 0;  ///< at begin_s
  double acceleration_ms2 = 0;

  /// These three concern the part between two times of the segment.
  [[nodiscard]] double energy_j(double from_s, double to_s) const {
    return power_w.integral(from_s - begin_s, to_s - begin_s);
  }
  [[nodiscard]] double length_m(double from_s, double to_s) const {
    return (to_s - from_s) * speed_at((from_s + to_s) / 2);
  }
  [[nodiscard]] PowerSegment part(double from_s, double to_s) const {
    return {from_s, to_s, power_w.along(from_s - begin_s, 1), speed_at(from_s), acceleration_ms2};
  }

  [[nodiscard]] double speed_at(double time_s) const {
    return speed_ms + acceleration_ms2 * (time_s - begin_s);
  }
};

/// The power over a whole leg, in order and from time zero. `gradient` is rise over length.
[[nodiscard]] std::vector<PowerSegment> pantograph_power(const Train& train,
                                                         const LegProfile& profile,
                                                         double gradient);

}  // namespace railwatt::synthesis
