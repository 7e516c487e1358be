#pragma once

// Where a problem has no optimum, the iterates of both methods drift along a proof of that. These
// functions check the move between two iterates of the equilibrated problem. Their thresholds are
// fixed and tight: a loose tolerance must not make a problem infeasible.

#include <optional>

#include "engine/qp/point.hpp"
#include "engine/qp/problem.hpp"

namespace railwatt::qp {

/// y and z with A'y + z = 0 whose held bounds, weighted by them, sum to less than zero.
[[nodiscard]] std::optional<Point> infeasibility_proof(const Problem& problem, const Point& before,
                                                       const Point& after);

/// A direction x with Px = 0 and q'x < 0 that no bound blocks. It proves that the problem is
/// unbounded if it is feasible.
[[nodiscard]] std::optional<Point> descent_ray(const Problem& problem, const Point& before,
                                               const Point& after);

}  // namespace railwatt::qp
