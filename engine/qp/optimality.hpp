#pragma once

#include "engine/qp/point.hpp"
#include "engine/qp/problem.hpp"

namespace railwatt::qp {

/// Moves x into its bounds, zeroes the multipliers of bounds that do not exist, sets z to the best
/// for x and y, and measures the result. It trusts nothing that a method says about the point.
[[nodiscard]] Quality duality_gap(const Problem& problem, Point& point);

/// The multiplier, or zero if the bound that its sign points to is infinite.
[[nodiscard]] double admissible(double multiplier, double lower, double upper);

/// The bound that a multiplier points to; zero for none.
[[nodiscard]] inline double held_bound(double multiplier, double lower, double upper) {
  if (multiplier == 0) return 0;
  return multiplier > 0 ? upper : lower;
}

}  // namespace railwatt::qp
