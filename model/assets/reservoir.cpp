#include "model/assets/toolkit.hpp"
#include "model/grid/references.hpp"

namespace railwatt {

void Reservoir::complete(Grid& grid) {
  below = position_of(grid.reservoirs, downstream);
  if (below >= 0)
    grid.reservoirs[below].above.push_back(static_cast<int>(this - grid.reservoirs.data()));
  if (!plants.empty()) area = grid.plants[plants.front()].area;
}

void Reservoir::validate(const Grid& grid, const Faults& faults) const {
  validate_limits(grid, faults);
  if (!downstream.empty() && below < 0) report_unknown_id(faults, "downstream", downstream, kind);
  std::string path = id;
  std::size_t length = 1;
  for (int next = below; next >= 0; next = grid.reservoirs[next].below) {
    path += " -> " + grid.reservoirs[next].id;
    if (&grid.reservoirs[next] == this) return faults.add("downstream", "closes a loop: " + path);
    if (++length > grid.reservoirs.size()) return;  // a loop further down, reported there
    if (length > longest_cascade) {
      return faults.add(
          "downstream",
          fmt::format("begins a cascade beyond the limit of {} reservoirs", longest_cascade));
    }
  }
}

void Reservoir::formulate(Builder& builder) const {
  const Variables released = builder.add_variables(label(*this, quantities[release]),
                                                   builder.each_stage(FirstStage::decided));
  builder.bind_output(*this, release, released);
  builder.set_bounds(released,
                     [&](const ScenarioNode& at) { return release_range_mw(builder.step(), at); });
}

/// The energy counts from what it holds now, which may be thousands of times what a stage changes.
void Reservoir::couple(Builder& builder) const {
  const double measured = builder.step().state(*this, stored);
  const Constraints dynamics = builder.add_equations(label(*this, "storage"), builder.each_stage());
  builder.add_rhs(dynamics, [&](const ScenarioNode& at) { return stage_hours * at(inflow_mw); });
  builder.add_coefficient(dynamics, builder.output(*this, release), stage_hours);
  for (const int position : above) {
    const Reservoir& upstream = builder.grid().reservoirs[position];
    builder.add_coefficient(dynamics, builder.output(upstream, release),
                            -stage_hours * upstream.downstream_factor);
  }
  const Variables level =
      builder.add_variables(label(*this, quantities[energy]),
                            builder.each_stage(FirstStage::implied), {.constant = measured});
  builder.bind_output(*this, energy, level);
  builder.bind_price(*this, marginal_value, dynamics, -stage_hours);
  formulate_energy(builder, level, dynamics, measured, energy_limits);
  formulate_spill(builder);
}

/// Whatever of the release its plants do not draw is spilled.
void Reservoir::formulate_spill(Builder& builder) const {
  const Expression rest =
      builder.add_expression(label(*this, quantities[spill]), builder.each_stage());
  builder.add_coefficient(rest.rows, builder.output(*this, release), 1);
  for (const int plant : plants) builder.grid().plants[plant].subtract_draw(builder, rest.rows);
  builder.set_bounds(rest.value, [](const ScenarioNode&) { return Bounds{0, infinity}; });
  builder.bind_output(*this, spill, rest.value);
}

/// From pumping at full power, to letting go of all that it holds and all that can reach it.
Bounds Reservoir::release_range_mw(const StepData& step, const ScenarioNode& at) const {
  Bounds range{0, std::max(max_mwh, step.state(*this, stored)) / stage_hours + at(inflow_mw)};
  for (const int position : plants) {
    const Plant& plant = step.grid.plants[position];
    range.lower += plant.draw_mw(0, -plant.range_mw(at).lower);
  }
  for (const int position : above) {
    const Reservoir& upstream = step.grid.reservoirs[position];
    range.upper += upstream.downstream_factor * upstream.release_range_mw(step, at).upper;
  }
  return range;
}

double Reservoir::drawn_mw(const Grid& grid, const Plan& plan, int stage, int scenario) const {
  double sum = 0;
  for (const int position : plants) {
    const Plant& plant = grid.plants[position];
    sum += plant.draw_mw(plan(plant, Plant::generation, stage, scenario),
                         plan(plant, Plant::pumping, stage, scenario));
  }
  return sum;
}

/// Spill is free, so where water has no value an optimum may throw it away. Of all optimal plans
/// this chooses one that spills as late as it can. A reservoir below that holds back its own spill
/// can do without some from above, and may then have room for more of its own.
void Reservoir::break_ties(const StepData& step, Plan& plan) const {
  postpone_spill_from_below(step, plan);
  for (int next = below; next >= 0; next = step.grid.reservoirs[next].below)
    step.grid.reservoirs[next].postpone_spill(step, plan);
}

void Reservoir::postpone_spill_from_below(const StepData& step, Plan& plan) const {
  if (below >= 0) step.grid.reservoirs[below].postpone_spill_from_below(step, plan);
  postpone_spill(step, plan);
}

/// Water is held back while there is room for it, the reservoir below can do without it, and it is
/// not worth more there at the horizon's end. Tracking leaves no tie to break.
void Reservoir::postpone_spill(const StepData& step, Plan& plan) const {
  const bool passes_on = below >= 0 && downstream_factor > 0;
  const Reservoir* lower = passes_on ? &step.grid.reservoirs[below] : nullptr;
  if (tracking_weight > 0 || (passes_on && lower->tracking_weight > 0)) return;
  for (int m = 0; m < plan.scenarios; ++m) {
    double held_mwh = 0;
    for (int t = 0; t < plan.stages; ++t) {
      const ScenarioNode at = step.at(t, m);
      const bool is_last = t + 1 == plan.stages;
      const double spilled_mw = plan(*this, release, at) - drawn_mw(step.grid, plan, t, m);
      double most_mwh = std::min(held_mwh + stage_hours * std::max(spilled_mw, 0.0),
                                 max_mwh - plan(*this, energy, at));
      if (passes_on) {
        const double spare_mwh = plan(*lower, energy, at) - lower->least_wanted_mwh(at, is_last);
        most_mwh = std::min(most_mwh, spare_mwh / downstream_factor);
      }
      if (is_last && at(value) < (passes_on ? downstream_factor * at(lower->value) : 0))
        most_mwh = 0;

      const double before_mwh = std::exchange(held_mwh, std::max(most_mwh, 0.0));
      plan(*this, release, at) -= (held_mwh - before_mwh) / stage_hours;
      plan(*this, energy, at) += held_mwh;
      if (passes_on) plan(*lower, energy, at) -= downstream_factor * held_mwh;
    }
  }
}

void Reservoir::audit(const StepData& step, const Plan& /*plan*/, Audit& audit) const {
  audit_measurement(step, label(*this, {}), step.state(*this, stored), energy_limits, audit);
}

double Reservoir::sustainable_share(const StepData& step) const {
  const ScenarioNode at = step.at(0);
  double demand_mw = 0;
  for (const int plant : plants) demand_mw += step.grid.plants[plant].range_mw(at).upper;
  for (const int position : above) {
    const Reservoir& upstream = step.grid.reservoirs[position];
    demand_mw -= upstream.downstream_factor * upstream.release_range_mw(step, at).lower;
  }
  const double measured = step.state(*this, stored);
  const double supply_mw =
      (measured - reach_mwh(step, measured).lower) / stage_hours + at(inflow_mw);
  return demand_mw > supply_mw ? supply_mw / demand_mw : 1;
}

void Reservoir::follow_injections(const StepData& step, Plan& plan) const {
  if (below < 0) settle_first_stage(step, plan);
}

/// Works down the cascade. Each reservoir keeps the planned energy if the water suffices for that,
/// and spills the rest. A plan that was cut short says nothing about spill, so only overflow is.
void Reservoir::settle_first_stage(const StepData& step, Plan& plan) const {
  double arriving_mw = step.fan(inflow_mw, 0);
  for (const int position : above) {
    const Reservoir& upstream = step.grid.reservoirs[position];
    upstream.settle_first_stage(step, plan);
    arriving_mw += upstream.downstream_factor * plan(upstream, release, 0, 0);
  }
  const double measured = step.state(*this, stored);
  const double drawn = drawn_mw(step.grid, plan, 0, 0);
  const double unspilled_mwh = measured + stage_hours * (arriving_mw - drawn);
  const bool means_to_spill =
      plan.outcome.status != Status::stopped && plan(*this, release, 0, 0) - drawn > least_spill_mw;
  const double kept_mwh =
      std::min(unspilled_mwh, means_to_spill ? plan(*this, energy, 0, 0) : max_mwh);
  for (int m = 0; m < plan.scenarios; ++m) {
    plan(*this, release, 0, m) = drawn + (unspilled_mwh - kept_mwh) / stage_hours;
    plan(*this, energy, 0, m) = std::max(kept_mwh, reach_mwh(step, measured).lower);
  }
}

void Reservoir::start(State& state) const {
  state(*this, stored) = initial_mwh;
}

void Reservoir::advance(const StepData& /*step*/, const Plan& plan, State& next) const {
  next(*this, stored) = plan(*this, energy, 0, 0);
}

void Reservoir::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  kpis.add_power(*this, spilled, plan(*this, spill, 0, 0));
  count_rise(step, plan(*this, energy, 0, 0) - step.state(*this, stored), kpis(*this, rise),
             kpis(*this, worth), kpis);
}

void Reservoir::plan_ahead(const StepData& /*step*/, const Plan& plan, DayAheadTable& table) const {
  plan_energy(*this, energy, marginal_value, "water_value", plan, table);
}

}  // namespace railwatt
