#include "model/solve/optimiser.hpp"

#include "engine/infeasibility/detector.hpp"
#include "model/solve/stopping_test.hpp"

namespace railwatt {
namespace {

/// The part of the rows' accuracy that finding the least violations may use up.
constexpr double narrowing_share = 0.5;

/// In a rough round, an overload after a contingency has this price in EUR/MWh in place of its
/// bound. The rows that matter are thus found first, and the least violations are sought only once.
constexpr double rough_overload_price = 1000;

/// The problem is nearly linear, and finds its active set sooner with frequent restarts.
constexpr engine::Tuning tuning{.test_interval = 8,
                                .test_share = 0.06,
                                .sufficient_decay = 0.6,
                                .necessary_decay = 0.75,
                                .longest_epoch = 0.15,
                                .refactor_growth = 1.15,
                                .own_range = 50};

}  // namespace

Optimiser::Optimiser(SolveContext& context, PlanEvaluator& evaluator, const Partition& partition,
                     const ContingencyRows* contingencies, int stages, int scenarios)
    : options_(context.options),
      network_(context.grid, partition, stages),
      security_(contingencies),
      builder_(context.grid, partition, stages, scenarios,
               [&](BlockBuilder& builder) { formulate(builder); }),
      formulation_(builder_.formulation()),
      admm_(formulation_.problem, options_.settings.threads, tuning, options_.communicator),
      lexicographic_(formulation_.problem, admm_, options_.communicator),
      warm_start_(formulation_, admm_),
      reader_(builder_, admm_, context.power_flow, evaluator, options_.communicator) {}

void Optimiser::formulate(BlockBuilder& builder) {
  builder.formulate_items();
  network_.formulate(builder);
  first_security_group_ = builder.formulation().column_groups.size();
  first_security_elastic_ = builder.formulation().elastics.size();
  security_.formulate(builder, [&](int line) { return network_.flow(line); }, overload_price_);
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
bool Optimiser::solve(const StepData& step, std::span<const int> idle, Round& round,
                      engine::SolveStats& stats, Plan& plan) {
  if (round.has_new_data && !round.is_elastic) {
    overload_price_ = round.is_rough() ? rough_overload_price : 0;
    update_problem(step, idle);
    if (round.is_first) warm_start_.move_to(step.fan.now);
    const std::span elastics = formulation_.elastics;
    engine::harden(formulation_.problem,
                   round.is_rough() ? elastics.first(first_security_elastic_) : elastics);
  }
  Result result = round.has_new_data && round.is_elastic ? Result::maybe_infeasible
                                                         : minimise_cost(step, round, stats, plan);
  if (result == Result::maybe_infeasible) {
    round.is_elastic = true;
    overload_price_ = 0;
    update_problem(step, idle);
    const double accuracy = narrowing_share * StoppingTest::margin * options_.accuracy();
    const bool narrowed = lexicographic_.narrow(formulation_.elastics, priority_count, accuracy,
                                                options_.settings, stats);
    result = narrowed ? minimise_cost(step, round, stats, plan) : Result::stopped;
  }
  reader_.read(step, plan);
  return result == Result::converged;
}

Optimiser::Result Optimiser::minimise_cost(const StepData& step, const Round& round,
                                           engine::SolveStats& stats, Plan& plan) {
  const double row_share = std::min(round.row_share, round.is_elastic ? 1 - narrowing_share : 1);
  StoppingTest test(admm_, options_, row_share, step.grid.costs.regularization > 0);
  if (round.is_closing && !round.is_elastic) test.begin_with_end_game();
  engine::InfeasibilityDetector detector(formulation_.problem, options_.communicator);
  Result result = Result::stopped;
  const auto inspect = [&] { return reader_.inspect(step, round.is_elastic, plan); };
  admm_.run(options_.settings, stats, [&](const engine::IterationInfo& progress) {
    if (round.is_rough() ? progress.primal_residual <= round.rough_mw
                         : test.accepts(progress, inspect)) {
      result = Result::converged;
    } else if (!round.is_elastic && !progress.at_limit && detector.suspects(progress)) {
      result = Result::maybe_infeasible;
    }
    test.report(progress, plan.outcome);
    return result != Result::stopped;
  });
  return result;
}

}  // namespace railwatt
