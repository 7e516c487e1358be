#pragma once

// Two parts of the network are known only once there is a plan: the losses that are supplied, and
// the contingencies that overload a line. The convex problem is therefore solved in rounds. After
// each, it takes up the plan's own losses and a row for each overload, until neither changes.
// The first rounds are rough, because their answer will not last. The last ones only follow
// small changes in the losses, for which the end game is enough.

#include <memory>
#include <optional>

#include "model/formulation/program.hpp"
#include "model/network/supplied_losses.hpp"
#include "model/solve/optimiser.hpp"

namespace railwatt {

/// Nothing is allocated after construction, but for N-1 rows that have no capacity set aside.
class OuterLoop {
 public:
  /// Both must outlive it.
  OuterLoop(SolveContext& context, PlanEvaluator& evaluator, int stages, int scenarios);
  OuterLoop(const OuterLoop&) = delete;
  OuterLoop& operator=(const OuterLoop&) = delete;

  /// Fills in the plan's values and residuals; false if a limit was reached. The `idle` quantities
  /// are zero in the first stage. If there are any, it continues from its last solve.
  [[nodiscard]] bool solve(const StepData& step, std::span<const int> idle,
                           engine::SolveStats& stats, Plan& plan);

  /// The problem of the last round as a plain QP.
  [[nodiscard]] Program program(const StepData& step) const;

  /// The N-1 rows, the losses and the iterate, as plain numbers.
  [[nodiscard]] std::size_t warm_start_size() const;
  void save_warm_start(std::span<double> values) const;
  void restore_warm_start(std::span<const double> values);

 private:
  [[nodiscard]] double begin(const StepData& step);
  [[nodiscard]] StepData with_losses(const StepData& step) const;
  [[nodiscard]] const ContingencyRows* rows() const { return rows_ ? &*rows_ : nullptr; }
  [[nodiscard]] bool update_losses(const StepData& step, const Plan& plan, double accuracy_mw);
  [[nodiscard]] bool update_rows(const StepData& step, Plan& plan, double accuracy_mw);
  void lay_out_again();

  SolveContext& context_;
  PlanEvaluator& evaluator_;
  int stages_;
  int scenarios_;
  Partition partition_;
  std::optional<SuppliedLosses> losses_;
  std::optional<ContingencyRows> rows_;
  std::unique_ptr<Optimiser> optimiser_;
};

}  // namespace railwatt
