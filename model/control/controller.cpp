#include "model/control/controller.hpp"

#include <optional>
#include <utility>

#include "model/nested/nested.hpp"
#include "model/solve/evaluation.hpp"
#include "model/solve/optimiser.hpp"
#include "model/solve/repair.hpp"

namespace railwatt {

class Controller::Parts {
 public:
  Parts(const Grid& grid, int stages, int scenarios, SolverOptions options);

  const Plan& solve(const Fan& fan, const State& state);
  const Plan& step(const Fan& fan, State& state);

  /// Of Method::nested only for the instants that it cannot solve, and then made when needed.
  std::optional<Optimiser> optimiser;
  double setup_seconds = 0;  ///< counted with the first solve

 private:
  void reshape(int stages, int scenarios);
  [[nodiscard]] bool begin(const StepData& instant, engine::SolveStats& stats);
  [[nodiscard]] bool optimise(const StepData& instant, engine::SolveStats& stats);
  [[nodiscard]] bool idle_wasteful_batteries();
  void net_batteries(const StepData& instant);
  const Plan& finish(const StepData& instant, bool converged, const engine::SolveStats& stats);

  const Grid& grid_;
  SolverOptions options_;
  PowerFlow power_flow_;
  FirstStageRepair repair_;
  std::vector<int> idle_;  ///< quantities that the first stage may not use
  Plan plan_;
  State next_;
};

Controller::Parts::Parts(const Grid& grid, int stages, int scenarios, SolverOptions options)
    : grid_(grid),
      options_(std::move(options)),
      power_flow_(grid),
      repair_(grid, power_flow_),
      next_(initial_state(grid)) {
  engine::validate(options_.settings);
  idle_.reserve(grid.batteries.size());
  reshape(stages, scenarios);
}

void Controller::Parts::reshape(int stages, int scenarios) {
  plan_.stages = stages;
  plan_.scenarios = scenarios;
  plan_.values.resize(grid_.quantity_names.size() * stages * scenarios);
  plan_.outcome.relaxed.reserve(most_relaxations(grid_, stages));
  optimiser.reset();
  if (options_.method != Method::nested) {
    optimiser.emplace(grid_, power_flow_, stages, scenarios, options_);
  }
}

const Plan& Controller::Parts::solve(const Fan& fan, const State& state) {
  const StepData instant{grid_, fan, state};
  engine::SolveStats stats;
  const bool converged = begin(instant, stats);
  return finish(instant, converged, stats);
}

const Plan& Controller::Parts::step(const Fan& fan, State& state) {
  const StepData instant{grid_, fan, state};
  engine::SolveStats stats;
  bool converged = begin(instant, stats);
  while (converged && idle_wasteful_batteries()) converged = optimise(instant, stats);
  if (converged) net_batteries(instant);
  finish(instant, converged, stats);

  for_each_asset(grid_, [&](const auto& asset) {
    if constexpr (requires { asset.advance(instant, plan_, next_); })
      asset.advance(instant, plan_, next_);
  });
  state = next_;
  return plan_;
}

/// The convex problem, by the chosen method.
bool Controller::Parts::begin(const StepData& instant, engine::SolveStats& stats) {
  const Fan& fan = instant.fan;
  const bool nested = options_.method == Method::nested;
  if (nested || fan.stages() != plan_.stages || fan.scenarios() != plan_.scenarios) {
    reshape(fan.stages(), fan.scenarios());
  }
  idle_.clear();
  plan_.outcome.gap = plan_.outcome.iterations = plan_.outcome.factorisations = 0;
  if (!nested) return optimise(instant, stats);

  const auto result = paper::solve_nested(grid_, fan, instant.state, options_, plan_);
  stats.iterations = plan_.outcome.iterations;
  stats.factorisations = plan_.outcome.factorisations;
  if (result == paper::NestedResult::infeasible) return optimise(instant, stats);
  return result == paper::NestedResult::converged;
}

bool Controller::Parts::optimise(const StepData& instant, engine::SolveStats& stats) {
  if (stats.iterations >= options_.settings.max_iterations) return false;
  if (!optimiser) optimiser.emplace(grid_, power_flow_, plan_.stages, plan_.scenarios, options_);
  return optimiser->solve(instant, idle_, stats, plan_);
}

/// A battery that charges while it discharges burns energy, which pays at negative prices. It is
/// held to the direction that it mostly goes in. True if that is new for any battery.
bool Controller::Parts::idle_wasteful_batteries() {
  const std::size_t before = idle_.size();
  for (const Battery& battery : grid_.batteries) {
    const double in = plan_(battery, Battery::charge, 0, 0);
    const double out = plan_(battery, Battery::discharge, 0, 0);
    const double both = std::min(in, out);
    if (-battery.gain_mwh(both, both) <= options_.accuracy() / 10) continue;
    idle_.push_back(battery.first_quantity + (in < out ? Battery::charge : Battery::discharge));
  }
  return idle_.size() > before;
}

/// Leaves each battery its net power, and the energy that follows from it.
void Controller::Parts::net_batteries(const StepData& instant) {
  for (const Battery& battery : grid_.batteries) {
    const double mw = battery.offer(instant, plan_).planned_mw;
    for (int m = 0; m < plan_.scenarios; ++m) battery.inject(instant, instant.at(0, m), mw, plan_);
  }
}

const Plan& Controller::Parts::finish(const StepData& instant, bool converged,
                                      const engine::SolveStats& stats) {
  if (!converged) repair_.repair(instant, plan_);
  evaluate_plan(instant, converged, options_.accuracy(), plan_);
  plan_.outcome.iterations = stats.iterations;
  plan_.outcome.factorisations = stats.factorisations;
  plan_.outcome.solve_seconds = stats.seconds() + std::exchange(setup_seconds, 0);
  return plan_;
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
  return parts_->optimiser ? parts_->optimiser->warm_start().size() : 0;
}

void Controller::save_warm_start(std::span<double> values) const {
  if (parts_->optimiser) parts_->optimiser->warm_start().save(values);
}

void Controller::restore_warm_start(std::span<const double> values) {
  if (parts_->optimiser) parts_->optimiser->warm_start().restore(values);
}

}  // namespace railwatt
