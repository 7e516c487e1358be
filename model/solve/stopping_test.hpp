#pragma once

#include "engine/admm/admm_solver.hpp"
#include "model/solve/options.hpp"
#include "model/solve/plan_reader.hpp"

namespace railwatt {

/// Decides when one run has reached what `optimal` promises.
///
/// The cost is certified from both sides: it exceeds the optimum by no more than the duality gap,
/// and falls short of it by about what the residuals are worth at the present prices. That gap
/// usually closes long before the rows hold. The run is then stiffened, to close them quickly.
class StoppingTest {
 public:
  /// The part of each tolerance that is used.
  static constexpr double margin = 0.9;

  /// `row_share` is the part of the accuracy that is left for the rows. The reported cost of a
  /// `regularised` problem is not what is minimised.
  StoppingTest(engine::AdmmSolver& admm, const SolverOptions& options, double row_share,
               bool regularised);

  /// To be called at every test. It inspects the plan only when all else has passed.
  [[nodiscard]] bool accepts(const engine::IterationInfo& progress,
                             engine::FunctionRef<Inspection()> inspect);

  void report(const engine::IterationInfo& progress, Outcome& outcome) const;

 private:
  enum class Phase { optimising, stiff, loosened };

  engine::AdmmSolver& admm_;
  double tolerance_;
  double accuracy_;
  double row_accuracy_;
  Phase phase_;
  int stiff_until_ = 0;
  double lower_bound_eur_ = -infinity;  ///< the best so far
  double gap_ = 1;
};

}  // namespace railwatt
