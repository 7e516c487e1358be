#pragma once

// Spreads an hour's mean power over its quarter-hours. For raw powers and a target that are not
// negative, both methods give powers that are not negative and whose mean is the target.

#include <array>
#include <span>
#include <variant>

namespace railwatt::synthesis {

inline constexpr int quarters_per_hour = 4;
using HourPower = std::array<double, quarters_per_hour>;

/// Mixes the raw shape, scaled to the target, with a flat one.
struct BlendShaping {
  double concentration = 1;  ///< 0 is flat, 1 is the raw shape

  [[nodiscard]] HourPower operator()(const HourPower& raw_mw, double target_mw) const;
};

/// Minimises  sum weight_k (P_k - raw_k)² + smoothing · sum (P_k+1 - P_k)².
struct ProjectionShaping {
  HourPower weights{1, 1, 1, 1};  ///< positive
  double smoothing = 0;

  [[nodiscard]] HourPower operator()(const HourPower& raw_mw, double target_mw) const;
};

using Shaping = std::variant<BlendShaping, ProjectionShaping>;

/// Shapes whole hours in place. Without targets, each hour keeps its own mean.
void shape(const Shaping& shaping, std::span<const double> hourly_targets_mw,
           std::span<double> power_mw);

}  // namespace railwatt::synthesis
