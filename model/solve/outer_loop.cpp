#include "model/solve/outer_loop.hpp"

#include <algorithm>

namespace railwatt {
namespace {

constexpr int most_outer_rounds = 100;

/// A rough round ends once the rows hold within this,
constexpr double rough_mw = 0.5;
/// or within this if it knows no losses yet.
constexpr double lossless_mw = 10;

// How the accuracy is shared out. The rows of a round come on top of either of the others.
constexpr double round_share = 0.4;
constexpr double loss_share = 0.5;
constexpr double overload_share = 0.2;

Partition partition_for(const Grid& grid, const SolverOptions& options) {
  if (options.method == Method::central) return Partition::whole(grid);
  if (options.communicator == nullptr) return Partition::by_zone(grid, options.zones);
  return Partition::by_zone(grid, options.zones, options.communicator->process(),
                            options.communicator->processes());
}

}  // namespace

OuterLoop::OuterLoop(SolveContext& context, PlanEvaluator& evaluator, int stages, int scenarios)
    : context_(context),
      evaluator_(evaluator),
      stages_(stages),
      scenarios_(scenarios),
      partition_(partition_for(context.grid, context.options)) {
  const Grid& grid = context.grid;
  if (grid.network.supplies_losses) losses_.emplace(grid, stages, scenarios);
  if (grid.security == Security::enforce)
    rows_.emplace(grid, context.contingencies, stages, context.options.security_capacity);
  optimiser_ =
      std::make_unique<Optimiser>(context, evaluator, partition_, rows(), stages, scenarios);
}

bool OuterLoop::solve(const StepData& step, std::span<const int> idle, engine::SolveStats& stats,
                      Plan& plan) {
  Optimiser::Round round{.is_first = idle.empty()};
  if (!losses_ && !rows_) return optimiser_->solve(step, idle, round, stats, plan);

  round.row_share = round_share;
  if (round.is_first) round.rough_mw = begin(step);
  const SolverOptions& options = context_.options;
  for (int k = 0; k < most_outer_rounds && stats.iterations < options.settings.max_iterations;
       ++k) {
    if (!optimiser_->solve(with_losses(step), idle, round, stats, plan)) return false;
    const double accuracy_mw = std::max(options.accuracy(), round.rough_mw);
    const bool has_new_losses = update_losses(step, plan, accuracy_mw);
    const bool has_new_rows = update_rows(step, plan, accuracy_mw);
    const bool has_settled = !has_new_rows && !has_new_losses;
    if (has_settled && !round.is_rough()) return true;

    round.is_first = false;
    round.has_same_rows = !has_new_rows;
    round.is_closing = !round.is_rough() && !has_new_rows;
    if (round.rough_mw > rough_mw) {
      round.rough_mw = rough_mw;
    } else if (has_settled) {
      round.rough_mw = 0;
      round.is_elastic |= rows_ && rows_->largest_overload_mw(step, plan) > 2 * accuracy_mw;
    }
  }
  return false;
}

/// Takes over what still holds of the instant before, and returns how rough the first round is.
double OuterLoop::begin(const StepData& step) {
  if (rows_) rows_->begin(step.fan);
  if (!losses_) return rough_mw;
  if (optimiser_->warm_start().leads_to(step.fan.now)) {
    losses_->shift();
    return rough_mw;
  }
  losses_->clear();
  return lossless_mw;
}

StepData OuterLoop::with_losses(const StepData& step) const {
  return {step.grid, step.fan, step.state, losses_ ? &*losses_ : nullptr};
}

/// True if the losses have changed by more than the accuracy allows.
bool OuterLoop::update_losses(const StepData& step, const Plan& plan, double accuracy_mw) {
  if (!losses_) return false;
  const double mismatch_mw = losses_->compare(step.fan, plan);
  losses_->follow();
  return mismatch_mw > loss_share * accuracy_mw;
}

/// True if the rows have changed.
bool OuterLoop::update_rows(const StepData& step, Plan& plan, double accuracy_mw) {
  using enum ContingencyRows::Change;
  const auto change = rows_ ? rows_->add_violated(step, plan, overload_share * accuracy_mw) : none;
  if (change == none) return false;
  lay_out_again();
  if (change == reordered) optimiser_->forget_security();
  return true;
}

void OuterLoop::lay_out_again() {
  if (rows_->capacity()) return;
  auto next =
      std::make_unique<Optimiser>(context_, evaluator_, partition_, rows(), stages_, scenarios_);
  next->warm_start().take_over(optimiser_->warm_start());
  optimiser_ = std::move(next);
}

Program OuterLoop::program(const StepData& step) const {
  return whole_program(with_losses(step), rows());
}

std::size_t OuterLoop::warm_start_size() const {
  return (rows_ ? rows_->saved_size() : 0) + (losses_ ? losses_->saved_size() : 0) +
         optimiser_->warm_start().size();
}

void OuterLoop::save_warm_start(std::span<double> values) const {
  if (rows_) rows_->save(values.first(rows_->saved_size()));
  if (losses_) losses_->save(values.subspan(rows_ ? rows_->saved_size() : 0));
  optimiser_->warm_start().save(values.last(optimiser_->warm_start().size()));
}

void OuterLoop::restore_warm_start(std::span<const double> values) {
  if (rows_) {
    values = rows_->restore(values);
    lay_out_again();
  }
  if (losses_) values = losses_->restore(values);
  optimiser_->warm_start().restore(values);
}

}  // namespace railwatt
