#pragma once

#include <span>

#include "model/formulation/block_builder.hpp"
#include "model/formulation/network_formulation.hpp"
#include "model/solve/options.hpp"
#include "model/solve/plan_reader.hpp"
#include "model/solve/warm_start.hpp"

namespace railwatt {

/// Solves the convex problem of one instant on the engine, by zones or as one block.
/// Nothing is allocated after construction.
class Optimiser {
 public:
  /// All that it refers to must outlive it.
  Optimiser(const Grid& grid, const PowerFlow& power_flow, PlanEvaluator& evaluator, int stages,
            int scenarios, const SolverOptions& options);
  Optimiser(const Optimiser&) = delete;
  Optimiser& operator=(const Optimiser&) = delete;

  /// Fills in the plan's values and residuals; false if a limit was reached. The `idle` quantities
  /// are zero in the first stage. If there are any, it continues from its last solve.
  [[nodiscard]] bool solve(const StepData& step, std::span<const int> idle,
                           engine::SolveStats& stats, Plan& plan);

  [[nodiscard]] WarmStart& warm_start() { return warm_start_; }
  [[nodiscard]] const WarmStart& warm_start() const { return warm_start_; }

 private:
  enum class Result { converged, stopped, maybe_infeasible };

  void formulate(BlockBuilder& builder);
  void update_problem(const StepData& step, std::span<const int> idle);
  [[nodiscard]] Result minimise_cost(const StepData& step, bool known_feasible,
                                     engine::SolveStats& stats, Plan& plan);

  const SolverOptions& options_;
  Partition partition_;
  NetworkFormulation network_;
  BlockBuilder builder_;
  Formulation& formulation_;
  engine::AdmmSolver admm_;
  engine::Lexicographic lexicographic_;
  WarmStart warm_start_;
  PlanReader reader_;
};

}  // namespace railwatt
