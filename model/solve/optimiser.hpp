#pragma once

#include <memory>
#include <span>

#include "model/formulation/block_builder.hpp"
#include "model/formulation/network_formulation.hpp"
#include "model/formulation/security_formulation.hpp"
#include "model/solve/context.hpp"
#include "model/solve/plan_reader.hpp"
#include "model/solve/warm_start.hpp"

namespace railwatt {

/// Solves the convex problem of one instant on the engine, by zones or as one block.
/// Nothing is allocated after construction.
class Optimiser {
 public:
  /// One of the solves of an instant.
  struct Round {
    bool is_first = true;        ///< otherwise it continues from the last one
    double rough_mw = 0;         ///< unless zero, the round ends once the rows hold within this
    bool is_closing = false;     ///< the last round was exact, and had the same rows
    bool has_same_rows = false;  ///< as the last round, so that at most the losses have moved
    double row_share = 1;        ///< the part of the accuracy that the rows may use up
    bool is_elastic = false;     ///< whether constraints may have to give way; a round may set it
    /// The iterations of the round that found the least violations; zero before it.
    int narrowing_iterations = 0;

    [[nodiscard]] bool is_rough() const { return rough_mw > 0; }
  };

  /// All that it refers to must outlive it. Its pattern is that of the present `contingencies`.
  Optimiser(SolveContext& context, PlanEvaluator& evaluator, const Partition& partition,
            const ContingencyRows* contingencies, int stages, int scenarios);
  Optimiser(const Optimiser&) = delete;
  Optimiser& operator=(const Optimiser&) = delete;

  /// Fills in the plan's values and residuals; false if a limit was reached. The `idle` quantities
  /// are zero in the first stage.
  [[nodiscard]] bool solve(const StepData& step, std::span<const int> idle, Round& round,
                           engine::SolveStats& stats, Plan& plan);
  /// Starts the variables of the N-1 rows cold, for when the rows have changed places.
  void forget_security() { warm_start_.forget_from(first_security_group_); }

  [[nodiscard]] WarmStart& warm_start() { return warm_start_; }
  [[nodiscard]] const WarmStart& warm_start() const { return warm_start_; }

 private:
  enum class Result { converged, stopped, maybe_infeasible };

  void formulate(BlockBuilder& builder);
  void update_problem(const StepData& step, std::span<const int> idle);
  void add_new_losses(const StepData& step);
  void pose_hard_problem(const StepData& step, std::span<const int> idle, const Round& round);
  [[nodiscard]] Result relax(const StepData& step, std::span<const int> idle, Round& round,
                             engine::SolveStats& stats, Plan& plan);
  [[nodiscard]] Result minimise_cost(const StepData& step, const Round& round,
                                     engine::SolveStats& stats, Plan& plan);

  const SolverOptions& options_;
  NetworkFormulation network_;
  SecurityFormulation security_;
  double overload_price_ = 0;
  // Where the N-1 rows begin in the lists of the Formulation.
  std::size_t first_security_group_ = 0;
  std::size_t first_security_elastic_ = 0;
  BlockBuilder builder_;
  Formulation& formulation_;
  engine::AdmmSolver admm_;
  std::unique_ptr<engine::Face> face_;  ///< only where supplied losses change the loads
  engine::Lexicographic lexicographic_;
  WarmStart warm_start_;
  PlanReader reader_;
};

}  // namespace railwatt
