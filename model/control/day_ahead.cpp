#include "model/control/day_ahead.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/control/controller.hpp"
#include "model/formulation/step_data.hpp"
#include "model/scenarios/baseline.hpp"
#include "model/scenarios/forecaster.hpp"

namespace railwatt {
namespace {

/// The stages that the last step's horizon reaches.
int stages_needed(const Timeline& timeline) {
  return timeline.steps + timeline.horizon - 1;
}

/// One more for the set-point at their end, and then to the end of that settlement period.
int stages_wanted(const Case& study) {
  const int needed = stages_needed(study.time);
  const Time end = study.time.start + needed * stage_length;
  return needed + settlement_period(study.grid.market, end, 1, 0).end;
}

/// Puts what is expected at the start in place of every measurement.
void replace_measurements(Case& study, std::vector<std::string>& warnings) {
  const forecast::Baseline baseline(study.time.zone, study.time.start, study.time.horizon);
  for (Input& input : study.grid.inputs) {
    if (input.forecast) {
      input.series = *input.forecast;
    } else if (input.role == Role::measured && input.series.samples) {
      const Samples& measured = *input.series.samples;
      Samples expected{measured.file, measured.column, study.time.start};
      for (int t = 0; t < study.time.horizon; ++t) expected.means.push_back(baseline(input, t));
      input.series = {std::make_shared<const Samples>(std::move(expected))};
      if (warnings.empty()) {
        warnings.push_back(fmt::format(
            "{} has no forecast: the plan takes the day before for such series, or else the value "
            "at the start",
            input.name));
      }
    }
  }
}

/// Takes away what an earlier plan has left in the grid, and gives it every series that the plan
/// refines.
void forget_plan(Grid& grid) {
  grid.market.gate_closure_minutes.reset();
  for_each_item(grid, [&]<class Kind>(Kind& item) {
    for (const Key<Kind>& key : Kind::keys()) {
      const auto* number = std::get_if<double Kind::*>(&key.member);
      if (key.planned == Planned::refined) input_of(grid, item, key);
      if (key.planned != Planned::afresh) continue;
      if (number != nullptr) {
        item.** number = 0;
      } else if (const InputId id = item.*std::get<InputId Kind::*>(key.member)) {
        grid[id].series = Series::constant(0);
      }
    }
  });
}

/// Lets the relaxations refer to the ids in `grid`, in place of those in a copy of it.
void rebind_ids(const Grid& grid, Outcome& outcome) {
  for_each_item(grid, [&](const Item& item) {
    for (Relaxation& relaxation : outcome.relaxed) {
      if (relaxation.id == item.id) relaxation.id = item.id;
    }
  });
}

}  // namespace

DayAhead plan_day_ahead(const Case& study, const SolverOptions& options) {
  DayAhead result;
  Case day = study;
  day.time.horizon = stages_wanted(study);
  replace_measurements(day, result.warnings);
  forget_plan(day.grid);

  Forecaster forecaster(day, Foresight::perfect);
  const Fan& fan = forecaster.issue(day.time.start);
  if (fan.stages() < stages_needed(study.time))
    result.warnings.push_back(forecaster.warnings().front());
  const State state = initial_state(day.grid);
  const StepData step{day.grid, fan, state};
  Controller controller(day.grid, fan.stages(), 1, options);
  const Plan& plan = controller.solve(fan, state);

  const int elapsed = -step.period(0).begin;
  result.first = fan.time(-elapsed);
  result.table = DayAheadTable(elapsed, plan.stages);
  for_each_item(day.grid, [&](const auto& item) { item.plan_ahead(step, plan, result.table); });
  result.outcome = plan.outcome;
  rebind_ids(study.grid, result.outcome);
  return result;
}

}  // namespace railwatt
