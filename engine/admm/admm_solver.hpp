#pragma once

// Consensus ADMM as restarted Halpern steps on the Peaceman-Rachford operator.
//
// Each column j has a penalty parameter rho_j and, in each lane, w_j = z_j + multiplier_j / rho_j.
// Step k after a restart at w₀ is
//
//   z = prox(w)           average the copies of each column, then apply its φ and bounds
//   x = project(2z - w)   one solve with each block's factor, for all lanes at once
//   w ← α (w + 2 (x - z)) + (1 - α) w₀,   α = (k + 1) / (k + 2).
//
// x = z at a solution. A restart moves w₀ to the present point and adapts rho.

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
  double dual_residual = 0;    ///< max rho |x - z|, which is  |P x + multipliers + A'y|
  double largest_price = 0;    ///< max |y|; it grows without end if there is no solution
  double residual = 0;         ///< the norm of x - z that rho weights, which steers the restarts
  double rho = 0;              ///< the overall penalty parameter
  bool restarts = false;       ///< whether a restart follows
  bool at_limit = false;       ///< whether the run ends here in any case
};

/// What z is worth.
struct PrimalValue {
  double objective = 0;
  double residual = 0;        ///< max |A z - b|
  double residual_worth = 0;  ///< the expected y'(A z - b): what z saves by missing its rows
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

  /// Lets the next run take its steps in single precision, for as long as that can bring the rows
  /// within `row_accuracy`.
  void allow_single_precision(double row_accuracy);

  /// The present run restarts with every rho times `factor`, or the next begins so. Neither adapts.
  /// A large rho meets the rows quickly but spoils the multipliers, so the iterates keep those from
  /// before. A factor of 1 goes back to them.
  void scale_rho(double factor);

  // Of the last test, in double precision. Each costs a few iterations, takes no account of P, and
  // must be called by all processes together.
  [[nodiscard]] PrimalValue primal_value();
  /// A value that the optimum is proven not to be below; minus infinity if the prices give none.
  [[nodiscard]] double lower_bound();

  /// After a run: replaces the multipliers of each column by their mean over its copies, which is
  /// a subgradient of φ and the bounds at z.
  void average_multipliers();

  [[nodiscard]] Iterate& iterate(int block);
  [[nodiscard]] const Iterate& iterate(int block) const;
  /// Multiplies every column's rho; part of a warm start.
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
