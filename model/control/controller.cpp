#include "model/control/controller.hpp"

#include <optional>
#include <utility>

#include "model/nested/beyond_paper.hpp"
#include "model/nested/nested.hpp"
#include "model/solve/needless_discharge.hpp"
#include "model/solve/outer_loop.hpp"
#include "model/solve/repair.hpp"
#include "model/solve/simultaneous.hpp"

namespace railwatt {

class Controller::Parts {
 public:
  Parts(const Grid& grid, int stages, int scenarios, SolverOptions options);

  const Plan& solve(const Fan& fan, const State& state);
  const Plan& step(const Fan& fan, State& state);

  /// Of Method::nested only for the instants that it cannot solve, and then made when needed.
  std::optional<OuterLoop> optimiser;
  double setup_seconds = 0;  ///< counted with the first solve

 private:
  void reshape(int stages, int scenarios);
  [[nodiscard]] bool solve_convex_problem(const StepData& step, engine::SolveStats& stats);
  [[nodiscard]] bool optimise(const StepData& step, engine::SolveStats& stats);
  [[nodiscard]] bool avoid_needless_discharge(const StepData& step, engine::SolveStats& stats);
  [[nodiscard]] bool rule_out_simultaneous_use(const StepData& step, engine::SolveStats& stats);
  void make_first_stage_exact(const StepData& step, bool converged);
  void evaluate(const StepData& step, bool converged, const engine::SolveStats& stats);
  void advance(const StepData& step, State& state);

  const Grid& grid_;
  SolveContext context_;
  const SolverOptions& options_ = context_.options;
  FirstStageRepair repair_;
  std::optional<PlanEvaluator> evaluator_;
  std::vector<int> idle_;  ///< quantities that the first stage may not use
  Plan plan_;
  State next_;
};

const Plan& Controller::Parts::solve(const Fan& fan, const State& state) {
  const StepData step{grid_, fan, state};
  engine::SolveStats stats;
  const bool converged = solve_convex_problem(step, stats);
  if (!converged) make_first_stage_exact(step, converged);
  evaluate(step, converged, stats);
  return plan_;
}

const Plan& Controller::Parts::step(const Fan& fan, State& state) {
  const StepData step{grid_, fan, state};
  engine::SolveStats stats;
  const bool converged = solve_convex_problem(step, stats) &&
                         avoid_needless_discharge(step, stats) &&
                         rule_out_simultaneous_use(step, stats);
  make_first_stage_exact(step, converged);
  evaluate(step, converged, stats);
  advance(step, state);
  return plan_;
}

Controller::Parts::Parts(const Grid& grid, int stages, int scenarios, SolverOptions options)
    : grid_(grid),
      context_(grid, std::move(options)),
      repair_(context_),
      next_(initial_state(grid)) {
  engine::validate(options_.settings);
  if (options_.method == Method::nested) paper::require_paper_model(grid);
  idle_.reserve(grid.batteries.size());
  reshape(stages, scenarios);
}

void Controller::Parts::reshape(int stages, int scenarios) {
  optimiser.reset();
  evaluator_.emplace(grid_, stages, scenarios);
  plan_.stages = stages;
  plan_.scenarios = scenarios;
  plan_.values.resize(grid_.quantity_names.size() * stages * scenarios);
  plan_.outcome.relaxed.reserve(evaluator_->most_relaxations());
  if (grid_.security != Security::off) context_.contingencies.reserve(plan_);
  if (options_.method != Method::nested)
    optimiser.emplace(context_, *evaluator_, stages, scenarios);
}

bool Controller::Parts::solve_convex_problem(const StepData& step, engine::SolveStats& stats) {
  const Fan& fan = step.fan;
  const bool nested = options_.method == Method::nested;
  if (nested || fan.stages() != plan_.stages || fan.scenarios() != plan_.scenarios)
    reshape(fan.stages(), fan.scenarios());
  idle_.clear();
  plan_.outcome.gap = plan_.outcome.iterations = plan_.outcome.factorisations = 0;
  if (!nested) return optimise(step, stats);

  const auto result = paper::solve_nested(step, options_, plan_);
  stats.iterations = plan_.outcome.iterations;
  stats.factorisations = plan_.outcome.factorisations;
  if (result == paper::NestedResult::infeasible) return optimise(step, stats);
  return result == paper::NestedResult::converged;
}

bool Controller::Parts::optimise(const StepData& step, engine::SolveStats& stats) {
  if (stats.iterations >= options_.settings.max_iterations) return false;
  if (!optimiser) optimiser.emplace(context_, *evaluator_, plan_.stages, plan_.scenarios);
  return optimiser->solve(step, idle_, stats, plan_);
}

/// The plan without that discharge stands if nothing more gives way, and if the first solve's lower
/// bound shows it to be within the tolerance as well.
bool Controller::Parts::avoid_needless_discharge(const StepData& step, engine::SolveStats& stats) {
  if (!idle_needless_discharge(step, plan_, options_.accuracy(), idle_)) return true;
  const Outcome& outcome = plan_.outcome;
  evaluator_->evaluate(step, true, options_.accuracy(), plan_);
  const std::size_t relaxed = outcome.relaxed.size();
  const double cost_eur = outcome.objective.total_eur();
  const double most_eur =
      cost_eur + (options_.settings.tolerance - outcome.gap) * std::max(std::abs(cost_eur), 1.0);
  if (!optimise(step, stats)) return false;
  evaluator_->evaluate(step, true, options_.accuracy(), plan_);
  if (outcome.relaxed.size() <= relaxed && outcome.objective.total_eur() <= most_eur) return true;
  idle_.clear();
  return optimise(step, stats);
}

bool Controller::Parts::rule_out_simultaneous_use(const StepData& step, engine::SolveStats& stats) {
  while (idle_wasteful_batteries(grid_, plan_, options_.accuracy() / 10, idle_)) {
    if (!optimise(step, stats)) return false;
  }
  return true;
}

void Controller::Parts::make_first_stage_exact(const StepData& step, bool converged) {
  plan_.outcome.status = converged ? Status::optimal : Status::stopped;
  if (!converged) repair_.repair(step, plan_);
  for_each_item(grid_, [&](const auto& item) { item.follow_injections(step, plan_); });
}

void Controller::Parts::evaluate(const StepData& step, bool converged,
                                 const engine::SolveStats& stats) {
  const bool is_screened = converged && grid_.security == Security::enforce;
  if (grid_.security != Security::off && !is_screened)
    context_.contingencies.screen(step.fan, plan_.stages, plan_);
  evaluator_->evaluate(step, converged, options_.accuracy(), plan_);
  plan_.outcome.iterations = stats.iterations;
  plan_.outcome.factorisations = stats.factorisations;
  plan_.outcome.solve_seconds = stats.seconds() + std::exchange(setup_seconds, 0);
}

void Controller::Parts::advance(const StepData& step, State& state) {
  for_each_item(grid_, [&](const auto& item) { item.advance(step, plan_, next_); });
  state = next_;
}

Controller::Controller(const Grid& grid, int stages, int scenarios, SolverOptions options) {
  const engine::SolveStats setup;
  parts_ = std::make_unique<Parts>(grid, stages, scenarios, std::move(options));
  parts_->setup_seconds = setup.seconds();
}
Controller::Controller(Controller&&) noexcept = default;
Controller& Controller::operator=(Controller&&) noexcept = default;
Controller::~Controller() = default;

const Plan& Controller::solve(const Fan& fan, const State& state) {
  return parts_->solve(fan, state);
}

const Plan& Controller::step(const Fan& fan, State& state) {
  return parts_->step(fan, state);
}

std::size_t Controller::warm_start_size() const {
  return parts_->optimiser ? parts_->optimiser->warm_start_size() : 0;
}

void Controller::save_warm_start(std::span<double> values) const {
  if (parts_->optimiser) parts_->optimiser->save_warm_start(values);
}

void Controller::restore_warm_start(std::span<const double> values) {
  if (parts_->optimiser) parts_->optimiser->restore_warm_start(values);
}

}  // namespace railwatt
