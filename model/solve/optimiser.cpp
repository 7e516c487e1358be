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
                                .own_range = 50,
                                .damping = 0.05};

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
      face_(context.grid.network.supplies_losses
                ? std::make_unique<engine::Face>(formulation_.problem)
                : nullptr),
      lexicographic_(formulation_.problem, admm_, options_.communicator, face_.get()),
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

/// Most instants are feasible, so all constraints are first taken as hard. A later round of one
/// that is not begins on the face of the least violations, which new losses seldom leave. That is
/// quicker than to seek them again, and keeps the plan from wandering among equally good ones.
bool Optimiser::solve(const StepData& step, std::span<const int> idle, Round& round,
                      engine::SolveStats& stats, Plan& plan) {
  Result result = Result::maybe_infeasible;
  if (!round.is_elastic) {
    pose_hard_problem(step, idle, round);
    result = minimise_cost(step, round, stats, plan);
  } else if (round.narrowing_iterations > 0 && round.has_same_rows) {
    if (face_) {
      update_problem(step, idle);
      face_->impose();
    }
    result = minimise_cost(step, round, stats, plan);
  }
  if (result == Result::maybe_infeasible) result = relax(step, idle, round, stats, plan);
  const bool is_inspected = result == Result::converged && !round.is_rough();
  if (!is_inspected) reader_.read(step, plan);
  return result == Result::converged;
}

/// While all load must be served, the losses stand nowhere but on the right side of the balances.
void Optimiser::add_new_losses(const StepData& step) {
  for (const Area& area : step.grid.areas) {
    const Constraints& balance = builder_.outputs()[area.first_quantity + Area::price].priced;
    const int block = builder_.block_of(balance.label);
    for (int t = 0; block >= 0 && t < balance.shape.size; ++t) {
      for (int m = 0; m < step.fan.scenarios(); ++m) {
        formulation_.problem.blocks[block].rhs(balance.first + t, m) +=
            step.losses->last_step_mw(area.area, step.at(t, m));
      }
    }
  }
}

void Optimiser::pose_hard_problem(const StepData& step, std::span<const int> idle,
                                  const Round& round) {
  const bool has_overloads = formulation_.elastics.size() > first_security_elastic_;
  if (round.has_same_rows && (round.is_rough() || !has_overloads || overload_price_ == 0)) {
    if (step.losses != nullptr) add_new_losses(step);
    return;
  }
  overload_price_ = round.is_rough() ? rough_overload_price : 0;
  update_problem(step, idle);
  if (round.is_first) warm_start_.move_to(step.fan.now);
  const std::span elastics = formulation_.elastics;
  engine::harden(formulation_.problem,
                 round.is_rough() ? elastics.first(first_security_elastic_) : elastics);
}

/// Finds the least violations, which may well be none, and the cheapest plan that has those.
Optimiser::Result Optimiser::relax(const StepData& step, std::span<const int> idle, Round& round,
                                   engine::SolveStats& stats, Plan& plan) {
  round.is_elastic = true;
  round.is_closing = false;
  round.narrowing_iterations = 0;
  overload_price_ = 0;
  update_problem(step, idle);
  const int before = stats.iterations;
  const double accuracy = narrowing_share * StoppingTest::margin * options_.accuracy();
  if (!lexicographic_.narrow(formulation_.elastics, priority_count, accuracy, options_.settings,
                             stats))
    return Result::stopped;
  const Result result = minimise_cost(step, round, stats, plan);
  round.narrowing_iterations = stats.iterations - before;
  return result;
}

Optimiser::Result Optimiser::minimise_cost(const StepData& step, const Round& round,
                                           engine::SolveStats& stats, Plan& plan) {
  const double row_share = std::min(round.row_share, round.is_elastic ? 1 - narrowing_share : 1);
  StoppingTest test(admm_, options_, row_share, step.grid.costs.regularization > 0);
  if (round.is_closing) test.begin_with_end_game();
  engine::InfeasibilityDetector detector(formulation_.problem, options_.communicator);
  const auto seems_infeasible = [&](const engine::IterationInfo& progress) {
    if (!round.is_elastic) return detector.suspects(progress);
    const bool is_on_old_face = face_ && round.narrowing_iterations > 0;
    return is_on_old_face &&
           (progress.iterations > round.narrowing_iterations || detector.suspects(progress));
  };
  Result result = Result::stopped;
  const auto inspect = [&] { return reader_.inspect(step, round.is_elastic, plan); };
  admm_.run(options_.settings, stats, [&](const engine::IterationInfo& progress) {
    if (round.is_rough() ? progress.primal_residual <= round.rough_mw
                         : test.accepts(progress, inspect)) {
      result = Result::converged;
    } else if (!progress.at_limit && seems_infeasible(progress)) {
      result = Result::maybe_infeasible;
    }
    test.report(progress, plan.outcome);
    return result != Result::stopped;
  });
  return result;
}

}  // namespace railwatt
