#pragma once

#include "model/formulation/step_data.hpp"
#include "model/solve/options.hpp"
#include "model/solve/plan.hpp"

namespace railwatt::paper {

enum class NestedResult {
  converged,
  stopped,     ///< a limit ended the solve
  infeasible,  ///< the problem has no solution, and the plan is untouched
};

/// The paper's Algorithm 1, from a cold start. Sizes `plan` and fills in every quantity, the counts
/// of iterations and factorisations, and the residuals; status and objective are the caller's.
[[nodiscard]] NestedResult solve_nested(const StepData& step, const SolverOptions& options,
                                        Plan& plan);

}  // namespace railwatt::paper
