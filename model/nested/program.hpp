#pragma once

// The problem of one instant as a QP in the paper's variables, with no relaxation.

#include <vector>

#include "model/control/state.hpp"
#include "model/nested/program_builder.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt::paper {

struct Program {
  /// The variables behind one of Grid::quantity_names.
  struct Quantity {
    int index = 0;
    Block block;
  };

  qp::Problem problem;
  qp::Names names;
  std::vector<Quantity> quantities;  ///< of the assets, and accepted braking power
  std::vector<Block> angles;         ///< by area; empty for those that the program does not hold
  std::vector<Block> balances;       ///< rows, by area likewise
};

/// The centralised problem: one angle for each area and one flow for each line. Its regularisation
/// counts them once for each area that holds a copy, so its optimum is that of the paper's problem.
[[nodiscard]] Program whole_program(const Grid& grid, const Fan& fan, const State& state);

/// Area i's program in Q_i + ρ Σ_i, over its local vector: its assets, its copy of the flow on each
/// of its lines, and its copies of its own angle and its neighbours'.
[[nodiscard]] Program local_program(const Grid& grid, const Fan& fan, const State& state, int area,
                                    double rho);

}  // namespace railwatt::paper
