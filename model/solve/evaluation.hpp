#pragma once

// What a plan costs and what gives way in it, from its own values and whichever method made it.

#include "model/formulation/step_data.hpp"

namespace railwatt {

/// A bound on the length of Outcome::relaxed.
[[nodiscard]] std::size_t most_relaxations(const Grid& grid, int stages);

/// Completes the plan's outcome with its status, cost and relaxations beyond `accuracy`. The later
/// stages of a plan that has not `converged` say nothing about what must give way.
void evaluate_plan(const StepData& instant, bool converged, double accuracy, Plan& plan);

}  // namespace railwatt
