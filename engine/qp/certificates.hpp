#pragma once

// A proof that an equilibrated problem has no optimum is the solution of an auxiliary LP, which
// always has one. Each sum of the proof is then checked against its own terms, so neither units nor
// the tolerance can make a problem infeasible or unbounded.

#include <optional>

#include "engine/qp/point.hpp"
#include "engine/qp/problem.hpp"

namespace railwatt::qp {

/// Minimises the sum of the rows' violations. Its first variables are x, and its rows are A's.
[[nodiscard]] Problem least_violation_problem(const Problem& problem);

/// From the multipliers of that LP: y and z with A'y + z = 0 whose held bounds, weighted by them,
/// sum to less than zero.
[[nodiscard]] std::optional<Point> infeasibility_proof(const Problem& problem,
                                                       const std::vector<double>& y);

/// Minimises q'x over the directions in the unit box that have Px = 0 and that no bound blocks.
[[nodiscard]] Problem steepest_ray_problem(const Problem& problem);

/// From the solution of that LP: such a direction with q'x < 0. It proves that the problem is
/// unbounded if it is feasible.
[[nodiscard]] std::optional<Point> descent_ray(const Problem& ray_problem,
                                               const std::vector<double>& x);

}  // namespace railwatt::qp
