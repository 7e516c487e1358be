#include "model/control/closed_loop.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "model/control/controller.hpp"
#include "model/control/real_time_balancing.hpp"
#include "model/scenarios/coverage.hpp"

namespace railwatt {
namespace {

/// An audit lists the times of one item and constraint next to each other.
std::vector<Relaxation> condense(const std::vector<Relaxation>& all) {
  std::vector<Relaxation> kept;
  for (const Relaxation& next : all) {
    const bool same = !kept.empty() && !kept.back().applied && !next.applied &&
                      kept.back().constraint == next.constraint && kept.back().id == next.id;
    if (!same) {
      kept.push_back(next);
    } else if (std::abs(next.size) > std::abs(kept.back().size)) {
      kept.back() = next;
    }
  }
  return kept;
}

}  // namespace

Step first_step(const Fan& fan, const Plan& plan) {
  Step step{.time = fan.now,
            .applied = std::vector<double>(plan.values.size() / plan.stages / plan.scenarios),
            .outcome = plan.outcome};
  for (int quantity = 0; quantity < std::ssize(step.applied); ++quantity) {
    step.applied[quantity] = plan(quantity, 0, 0);
  }
  step.outcome.relaxed = condense(plan.outcome.relaxed);
  return step;
}

Run run_closed_loop(const Case& study, const SolverOptions& options, Foresight foresight,
                    const std::function<void(const Step&)>& on_step) {
  Forecaster forecaster(study, foresight);
  State state = initial_state(study.grid);
  std::optional<Controller> controller;
  std::optional<RealTimeBalancing> balancing;
  if (forecaster.is_delayed()) balancing.emplace(study.grid, options);
  Coverage coverage;
  Run run{.kpis = Kpis(study.grid)};
  run.steps.reserve(study.time.steps);
  const auto keep = [&](const StepData& step, const Plan& applied) {
    run.kpis.add(step, applied);
    run.steps.push_back(first_step(step.fan, applied));
  };
  for (int n = 0; n < study.time.steps; ++n) {
    const Fan& fan = forecaster.issue(study.time.start + n * stage_length);
    coverage.add(study.grid, fan);
    if (!controller) controller.emplace(study.grid, fan.stages(), fan.scenarios(), options);
    const State before = state;
    const Plan& plan = controller->step(fan, state);
    const StepData expected{study.grid, fan, before};
    if (balancing) {
      const Fan revealed = forecaster.reveal();
      const StepData real{study.grid, revealed, before};
      const Plan record = balancing->record(expected, revealed, plan);
      for_each_item(study.grid, [&](const auto& item) { item.advance(real, record, state); });
      keep(real, record);
    } else {
      keep(expected, plan);
    }
    if (on_step) on_step(run.steps.back());
  }
  run.coverage_80 = coverage.share();
  run.warnings = forecaster.warnings();
  const Time end = study.time.start + study.time.steps * stage_length;
  for (std::string& warning : terminal_energy_warnings(study.grid, state, end))
    run.warnings.push_back(std::move(warning));
  return run;
}

}  // namespace railwatt
