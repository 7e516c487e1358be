#pragma once

#include <vector>

#include "synthesis/train.hpp"

namespace railwatt::synthesis {

/// Part of a leg at constant acceleration.
struct Phase {
  double duration_s = 0;
  double speed_ms = 0;  ///< at its start
  double acceleration_ms2 = 0;

  [[nodiscard]] double speed_at(double time_s) const {
    return speed_ms + acceleration_ms2 * time_s;
  }
  [[nodiscard]] double length_m() const { return duration_s * speed_at(duration_s / 2); }
};

/// Speed profile of one leg: accelerate, cruise, brake.
struct LegProfile {
  std::vector<Phase> phases;  ///< several accelerate where the power limit is reached
  bool slowed = false;        ///< takes longer than booked

  [[nodiscard]] double cruise_ms() const { return phases.back().speed_ms; }
  [[nodiscard]] double duration_s() const;
  /// The time from departure at which the train has come `distance_m`.
  [[nodiscard]] double time_at(double distance_m) const;
};

/// The profile that covers `length_m` > 0 in the booked time or, if the train cannot, soonest.
[[nodiscard]] LegProfile fit_leg(const Train& train, double length_m, double booked_s,
                                 double gradient = 0);

}  // namespace railwatt::synthesis
