#include "model/control/day_ahead.hpp"

#include <algorithm>

#include "model/control/controller.hpp"
#include "model/grid/market.hpp"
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

/// Takes away what an earlier plan has left in the grid.
void forget_plan(Grid& grid) {
  const auto clear = [&](InputId id) {
    if (id) grid[id].series = Series::constant(0);
  };
  grid.market.gate_closure_minutes.reset();
  for (Converter& converter : grid.converters) {
    clear(converter.schedule_mw);
    for (const Key<Converter>& key : Converter::keys()) {
      if (key.name == "peak_target_mw") input_of(grid, converter, key).series = Series::constant(0);
    }
  }
  for (Battery& battery : grid.batteries) {
    clear(battery.setpoint_mwh);
    battery.tracking_weight = 0;
  }
}

/// Lays the plan out in columns. The first `elapsed` rows lie before the start.
class Tabulator {
 public:
  Tabulator(const Plan& plan, int elapsed, std::vector<DayAhead::Column>& columns)
      : plan_(plan), elapsed_(elapsed), columns_(columns) {}

  /// The rows before the start add up to what has been delivered, so that just the plan is due.
  void add(const Converter& converter) {
    const double past_mw = converter.delivered_mwh && elapsed_ > 0
                               ? *converter.delivered_mwh / (elapsed_ * stage_hours)
                               : plan_(converter, Converter::power, 0, 0);
    std::vector<double> power = rows(converter, Converter::power, past_mw);
    const double peak_mw = std::max(*std::max_element(power.begin() + elapsed_, power.end()), 0.0);
    add(converter, "schedule_mw", std::move(power));
    add(converter, "peak_target_mw", std::vector(elapsed_ + plan_.stages, peak_mw));
  }

  /// The plan has the energy at each stage's end, which is the next row's time.
  void add(const Battery& battery) {
    std::vector<double> energy = rows(battery, Battery::energy, battery.initial_mwh);
    energy.insert(energy.begin(), battery.initial_mwh);
    energy.pop_back();
    add(battery, "setpoint_mwh", std::move(energy));
  }

  void add(const Plant& plant) {
    add(plant, "generation_schedule_mw", rows(plant, Plant::generation, 0));
    add(plant, "pumping_schedule_mw", rows(plant, Plant::pumping, 0));
  }

 private:
  template <class Kind>
  [[nodiscard]] std::vector<double> rows(const Kind& item, typename Kind::Quantity which,
                                         double past) const {
    std::vector<double> values(elapsed_, past);
    for (int t = 0; t < plan_.stages; ++t) values.push_back(plan_(item, which, t, 0));
    return values;
  }

  void add(const Item& item, std::string_view key, std::vector<double> values) {
    columns_.push_back({fmt::format("{}.{}", item.id, key), std::move(values)});
  }

  const Plan& plan_;
  int elapsed_;
  std::vector<DayAhead::Column>& columns_;
};

/// Lets the relaxations refer to the ids in `grid`, in place of those in a copy of it.
void rebind_ids(const Grid& grid, Outcome& outcome) {
  for_each_asset(grid, [&](const Asset& asset) {
    for (Relaxation& relaxation : outcome.relaxed) {
      if (relaxation.id == asset.id) relaxation.id = asset.id;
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
  day.grid.costs.peak_price *= static_cast<double>(fan.stages()) / study.time.horizon;
  Controller controller(day.grid, fan.stages(), 1, options);
  const Plan& plan = controller.solve(fan, initial_state(day.grid));

  const int elapsed = -settlement_period(study.grid.market, fan.now, 1, 0).begin;
  result.first = fan.time(-elapsed);
  result.rows = elapsed + plan.stages;
  Tabulator table(plan, elapsed, result.columns);
  for (const Converter& converter : study.grid.converters) table.add(converter);
  for (const Battery& battery : study.grid.batteries) table.add(battery);
  for (const Plant& plant : study.grid.plants) table.add(plant);
  result.outcome = plan.outcome;
  rebind_ids(study.grid, result.outcome);
  return result;
}

}  // namespace railwatt
