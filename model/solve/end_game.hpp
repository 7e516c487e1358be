#pragma once

#include "engine/admm/admm_solver.hpp"

namespace railwatt {

/// The prices usually prove the cost long before the rows hold. The end game then sets them aside,
/// and closes the rows in a few steps with a steeply rising rho. If that takes too long or costs
/// too much, the solver goes back to the prices, and the next attempt must start nearer the
/// optimum.
class EndGame {
 public:
  /// `accuracy` and `tolerance` are what the rows and the relative gap must reach.
  EndGame(engine::AdmmSolver& admm, bool allowed, double accuracy, double tolerance);

  [[nodiscard]] bool is_on() const { return rho_scale_ > 1; }
  /// Whether it could begin at this test, if the prices have this relative gap.
  [[nodiscard]] bool is_due(const engine::IterationInfo& info, double dual_gap) const;

  /// After so many iterations of the run, which may be none.
  void begin(int iterations);
  /// To be called at each later test. `too_dear` says that the rows hold, but the gap does not.
  void proceed(const engine::IterationInfo& info, bool too_dear);

 private:
  void scale_rho(double factor);

  engine::AdmmSolver& admm_;
  int attempts_left_;
  double due_residual_;
  double due_gap_;
  double rho_scale_ = 1;
  int last_iteration_ = 0;  ///< that this attempt may take
};

}  // namespace railwatt
