#pragma once

// Consensus ADMM as restarted Halpern steps on the Peaceman-Rachford operator.
//
// Each column j has a weight r_j and, in each lane, one number w_j = z_j + multiplier_j / r_j.
// Step k after a restart at w₀ is
//
//   z = prox(w)           average the copies of each column, then apply its φ and bounds
//   x = project(2z - w)   one solve with each block's factor, for all lanes at once
//   w ← α (w + 2 (x - z)) + (1 - α) w₀,   α = (k + 1) / (k + 2).
//
// x = z at a solution. A restart moves w₀ to the present point and adapts the weights.

#include <chrono>
#include <memory>

#include "engine/admm/iterate.hpp"
#include "engine/admm/problem.hpp"
#include "engine/admm/tuning.hpp"
#include "engine/function_ref.hpp"
#include "engine/parallel/communicator.hpp"
#include "engine/settings.hpp"

namespace railwatt::engine {

/// What one solve has used up. The limits in Settings apply to it, over any number of runs.
struct SolveStats {
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  int iterations = 0;
  int factorisations = 0;

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
};

/// The iterates at a test, over all blocks, lanes and processes.
struct IterationInfo {
  int iterations = 0;          ///< of this run
  double primal_residual = 0;  ///< max |A z - b|
  double dual_residual = 0;    ///< max r |x - z|, which is  |P x + multipliers + A'y|
  double largest_price = 0;    ///< max |y|; it grows without end if there is no solution
  double residual_worth = 0;   ///< the expected y'(A z - b): what z saves by missing its rows
  double rho = 0;              ///< the overall penalty parameter
  bool restarts = false;       ///< whether a restart follows
  bool at_limit = false;       ///< whether the run ends here in any case
};

/// The objective at z, and how far z is from minimising the Lagrangian at y. The optimum is at
/// least  objective + residual_worth - gap. Neither takes account of P.
struct DualityGap {
  double objective = 0;
  double gap = 0;
};

/// The loop that every method shares. It leaves the stopping test to its caller.
/// After construction it allocates nothing, and its results do not depend on the thread count.
class AdmmSolver {
 public:
  /// Analyses the problem, which must outlive it, and prepares a cold start.
  AdmmSolver(Problem& problem, int threads, const Tuning& tuning = {},
             Communicator* communicator = nullptr);
  AdmmSolver(AdmmSolver&&) noexcept;
  AdmmSolver& operator=(AdmmSolver&&) noexcept;
  ~AdmmSolver();

  /// Iterates on the problem's present values until `done` accepts a test (true) or a limit is
  /// reached (false). It always makes one test, and refactorises only what has changed.
  bool run(const Settings& settings, SolveStats& stats,
           FunctionRef<bool(const IterationInfo&)> done);

  /// For `done` to call. The run restarts with all weights times `factor`, and keeps them until it
  /// is called with 1. Heavy weights meet the rows sooner, but bring the optimum no nearer.
  void scale_rho(double factor);

  /// Of the last test. It costs about two iterations.
  [[nodiscard]] DualityGap duality_gap();

  [[nodiscard]] Iterate& iterate(int block);
  [[nodiscard]] const Iterate& iterate(int block) const;
  /// Multiplies all weights; part of a warm start.
  [[nodiscard]] double& overall_rho();

  /// Back to a cold start.
  void reset();
  /// The same, but from the present z: for when the costs have changed altogether.
  void reset_multipliers();

 private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace railwatt::engine
