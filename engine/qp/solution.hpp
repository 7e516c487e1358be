#pragma once

#include <array>
#include <string_view>

#include "engine/qp/point.hpp"

namespace railwatt::qp {

enum class Status {
  optimal,
  infeasible,  ///< no x meets the constraints
  unbounded,   ///< the constraints can be met, and the objective falls without end within them
  stopped,     ///< a limit ended the solve, or rounding kept it from proving any of the above
};

[[nodiscard]] constexpr std::string_view name(Status status) {
  return std::to_array<std::string_view>(
      {"optimal", "infeasible", "unbounded", "stopped"})[static_cast<int>(status)];
}

/// If optimal, the residuals and the gap are at most the tolerance. If stopped, the point is the
/// best one met. If infeasible, (y, z) proves it: A'y + z = 0, while the bounds that y and z point
/// to, weighted by them, sum to less than zero; the objective is +infinity. If unbounded, x is the
/// direction and the objective is -infinity. A certificate has largest entry 1, and the vectors
/// that it does not use are NaN.
struct Solution : Point, Quality {
  Status status = Status::stopped;
  int iterations = 0;
  int newton_steps = 0;  ///< those of the iterations that polished on an active set
  int factorisations = 0;
  bool polished = false;  ///< the point comes from such a step
  double solve_seconds = 0;
};

}  // namespace railwatt::qp
