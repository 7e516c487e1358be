#pragma once

#include "engine/admm/admm_solver.hpp"

namespace railwatt::engine {

/// Looks for signs that a problem has no solution: prices far beyond any cost, or a residual that
/// has ceased to fall. They are no proof, and only say when a proof is worth its time.
class InfeasibilityDetector {
 public:
  InfeasibilityDetector(const Problem& problem, Communicator* communicator);

  /// To be called at every test of one run.
  [[nodiscard]] bool suspects(const IterationInfo& progress);

 private:
  double highest_plausible_price_;
  double least_residual_ = infinity;
  int last_progress_ = 0;  ///< the iteration that set it
};

}  // namespace railwatt::engine
