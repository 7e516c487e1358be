#pragma once

#include "engine/admm/admm_solver.hpp"
#include "model/solve/end_game.hpp"
#include "model/solve/options.hpp"
#include "model/solve/plan_reader.hpp"

namespace railwatt {

/// Decides when one run has reached what `optimal` promises, and when its end game begins.
///
/// The cost is checked from both sides. It exceeds the optimum by no more than its distance to a
/// proven lower bound, and falls short of it by about what the residuals are worth at the prices.
class StoppingTest {
 public:
  /// The part of each tolerance that is used.
  static constexpr double margin = 0.9;

  /// For the solver's next run. `row_share` is the part of the accuracy that is left for the rows.
  /// The reported cost of a `regularised` problem is not what is minimised.
  StoppingTest(engine::AdmmSolver& admm, const SolverOptions& options, double row_share,
               bool regularised);

  /// For a run that only has to follow a small change in the loads since one that was accepted.
  void begin_with_end_game() { end_game_.begin(0); }

  /// To be called at every test. It inspects the plan only when all else has passed.
  [[nodiscard]] bool accepts(const engine::IterationInfo& info,
                             engine::FunctionRef<Inspection()> inspect);

  void report(const engine::IterationInfo& info, Outcome& outcome) const;

 private:
  [[nodiscard]] bool prices_still_swing(const engine::IterationInfo& info) const;
  [[nodiscard]] bool is_worth_evaluating(const engine::IterationInfo& info) const;
  void evaluate(const engine::IterationInfo& info);
  [[nodiscard]] bool passes_inspection(engine::FunctionRef<Inspection()> inspect);

  engine::AdmmSolver& admm_;
  bool regularised_;
  double tolerance_;
  double accuracy_;
  double row_accuracy_;
  EndGame end_game_;

  // Of the last evaluation. Gaps are relative to the cost.
  engine::PrimalValue primal_;
  double lower_bound_eur_ = -infinity;  ///< the best so far
  double gap_ = 1;
  double dual_gap_ = 0;              ///< from the present prices' bound up to the likely optimum
  engine::IterationInfo bounded_{};  ///< the test at which that bound was found
};

}  // namespace railwatt
