#pragma once

// The problem of one instant in the paper's form: the assets' own statements, with a network of
// angles and flows.

#include "model/formulation/qp_builder.hpp"

namespace railwatt {

class ContingencyRows;

/// The centralised problem: one angle for each area and one flow for each line. Its regularisation
/// counts them once for each area that holds a copy, so its optimum is that of the paper's problem.
[[nodiscard]] Program whole_program(const StepData& step,
                                    const ContingencyRows* contingencies = nullptr);

struct LocalProgram : Program {
  std::vector<int> angles;  ///< by area: the first variable of the copy of its angle, or -1
};

/// Area i's program in Q_i + ρ Σ_i, over its local vector: its assets, its copy of the flow on each
/// of its lines, and its copies of its own angle and its neighbours'.
[[nodiscard]] LocalProgram local_program(const StepData& step, int area, double rho);

}  // namespace railwatt
