#pragma once

#include "model/formulation/block_builder.hpp"
#include "model/network/power_flow.hpp"
#include "model/solve/plan_evaluator.hpp"

namespace railwatt {

/// What only a plan shows, because it adds up the residuals of several rows.
struct Inspection {
  double misfit_mw = 0;  ///< the largest between a flow and its angles, or of an expression
  double cost_eur = 0;   ///< with the peaks that the plan really reaches
};

/// Turns the engine's iterate into a plan. Nothing is allocated for a single process.
class PlanReader {
 public:
  /// All must outlive it.
  PlanReader(const BlockBuilder& builder, const engine::AdmmSolver& admm, PowerFlow& power_flow,
             PlanEvaluator& evaluator, engine::Communicator* communicator);

  /// Reads the whole plan, the parts of other processes included, and returns the largest misfit
  /// between a flow and its angles, in MW.
  double read(const StepData& step, Plan& plan) const;

  /// Reads the plan and judges it. Where constraints `may_give_way`, their misfit does not count.
  [[nodiscard]] Inspection inspect(const StepData& step, bool may_give_way, Plan& plan) const;

 private:
  void read_own(const StepData& step, Plan& plan) const;

  const BlockBuilder& builder_;
  const engine::AdmmSolver& admm_;
  PowerFlow& power_flow_;
  PlanEvaluator& evaluator_;
  engine::Communicator* communicator_;
};

}  // namespace railwatt
