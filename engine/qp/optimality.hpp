#pragma once

#include <span>

#include "engine/qp/evaluation.hpp"
#include "engine/qp/point.hpp"
#include "engine/qp/problem.hpp"

namespace railwatt::qp {

/// The duality gap bounds the error of the objective only between feasible points, and a residual
/// of 1e-8 can hide any error: it lets a long chain of second differences bend freely. So whatever
/// the tolerance, the relative residuals of an optimum must be as small as this.
inline constexpr double feasibility_tolerance = 1e-12;

/// Moves x into its bounds, zeroes the multipliers of bounds that do not exist, sets z to the best
/// for x and y, and measures the result. It trusts nothing that a method says about the point.
/// The problem must be equilibrated. `at` is left as the evaluation at the new point.
[[nodiscard]] Quality assess(const Problem& problem, Point& point, Evaluation& at);

[[nodiscard]] bool is_optimal(const Quality& quality, double tolerance);

/// Far along a ray, the terms of a row are so large that a small relative residual can hide a
/// contradiction. This is true if the rows of an equilibrated problem hold without that allowance,
/// whichever way their sums have been rounded.
[[nodiscard]] bool is_plainly_feasible(const Problem& problem, std::span<const double> x);

/// The bound that a multiplier points to; zero for none.
[[nodiscard]] inline double held_bound(double multiplier, engine::Bounds bounds) {
  if (multiplier == 0) return 0;
  return multiplier > 0 ? bounds.upper : bounds.lower;
}

/// The multiplier, or zero if the bound that its sign points to is infinite.
[[nodiscard]] double admissible(double multiplier, engine::Bounds bounds);

}  // namespace railwatt::qp
