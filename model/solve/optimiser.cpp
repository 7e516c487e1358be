#include "model/solve/optimiser.hpp"

#include "engine/infeasibility/detector.hpp"
#include "model/solve/stopping_test.hpp"

namespace railwatt {
namespace {

/// The part of the rows' accuracy that finding the least violations may use up.
constexpr double narrowing_share = 0.5;

/// The problem is nearly linear, and finds its active set sooner with frequent restarts.
constexpr engine::Tuning tuning{.test_interval = 8,
                                .test_share = 0.06,
                                .sufficient_decay = 0.6,
                                .necessary_decay = 0.75,
                                .longest_epoch = 0.15,
                                .refactor_growth = 1.15,
                                .own_range = 50};

Partition partition_for(const Grid& grid, const SolverOptions& options) {
  if (options.method == Method::central) return Partition::whole(grid);
  if (options.communicator == nullptr) return Partition::by_zone(grid, options.zones);
  return Partition::by_zone(grid, options.zones, options.communicator->process(),
                            options.communicator->processes());
}

}  // namespace

Optimiser::Optimiser(const Grid& grid, const PowerFlow& power_flow, PlanEvaluator& evaluator,
                     int stages, int scenarios, const SolverOptions& options)
    : options_(options),
      partition_(partition_for(grid, options)),
      network_(grid, partition_),
      builder_(grid, partition_, stages, scenarios,
               [&](BlockBuilder& builder) { formulate(builder); }),
      formulation_(builder_.formulation()),
      admm_(formulation_.problem, options.settings.threads, tuning, options.communicator),
      lexicographic_(formulation_.problem, admm_, options.communicator),
      warm_start_(formulation_, admm_),
      reader_(builder_, admm_, power_flow, evaluator, options.communicator) {}

void Optimiser::formulate(BlockBuilder& builder) {
  builder.formulate_items();
  network_.formulate(builder);
}

void Optimiser::update_problem(const StepData& step, std::span<const int> idle) {
  builder_.fill(step, [&](BlockBuilder& builder) { formulate(builder); });
  for (const int quantity : idle) {
    const Variables& variables = builder_.outputs()[quantity].variables;
    if (const int block = builder_.block_of(variables.label); block >= 0)
      formulation_.problem.blocks[block].upper.fill(variables.first, 0);
  }
}

/// Most instants are feasible, so all constraints are first taken as hard. If the solver suspects
/// that they cannot be met, it finds the least violations, which may well be none, and minimises
/// the cost among the plans that have those.
bool Optimiser::solve(const StepData& step, std::span<const int> idle, engine::SolveStats& stats,
                      Plan& plan) {
  update_problem(step, idle);
  if (idle.empty()) warm_start_.move_to(step.fan.now);
  engine::harden(formulation_.problem, formulation_.elastics);
  Result result = minimise_cost(step, false, stats, plan);

  if (result == Result::maybe_infeasible) {
    update_problem(step, idle);
    const double accuracy = narrowing_share * StoppingTest::margin * options_.accuracy();
    const bool narrowed = lexicographic_.narrow(formulation_.elastics, priority_count, accuracy,
                                                options_.settings, stats);
    result = narrowed ? minimise_cost(step, true, stats, plan) : Result::stopped;
  }
  reader_.read(step, plan);
  return result == Result::converged;
}

Optimiser::Result Optimiser::minimise_cost(const StepData& step, bool known_feasible,
                                           engine::SolveStats& stats, Plan& plan) {
  const double row_share = known_feasible ? 1 - narrowing_share : 1;
  StoppingTest test(admm_, options_, row_share, step.grid.costs.regularization > 0);
  engine::InfeasibilityDetector detector(formulation_.problem, options_.communicator);
  Result result = Result::stopped;
  admm_.run(options_.settings, stats, [&](const engine::IterationInfo& progress) {
    if (test.accepts(progress, [&] { return reader_.inspect(step, plan); })) {
      result = Result::converged;
    } else if (!known_feasible && !progress.at_limit && detector.suspects(progress)) {
      result = Result::maybe_infeasible;
    }
    test.report(progress, plan.outcome);
    return result != Result::stopped;
  });
  return result;
}

}  // namespace railwatt
