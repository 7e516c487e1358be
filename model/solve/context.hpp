#pragma once

#include <utility>

#include "model/network/contingency_analysis.hpp"
#include "model/solve/options.hpp"

namespace railwatt {

/// What the parts of a controller share, whatever the size of the plan.
struct SolveContext {
  /// The grid must outlive it.
  SolveContext(const Grid& solved, SolverOptions given)
      : grid(solved),
        options(std::move(given)),
        power_flow(grid),
        contingencies(grid, power_flow) {}
  SolveContext(const SolveContext&) = delete;
  SolveContext& operator=(const SolveContext&) = delete;

  const Grid& grid;
  SolverOptions options;
  PowerFlow power_flow;
  ContingencyAnalysis contingencies;
};

}  // namespace railwatt
