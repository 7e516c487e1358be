#include "model/assets/toolkit.hpp"
#include "model/formulation/headroom.hpp"

namespace railwatt {

void Battery::formulate(Builder& builder) const {
  const Constraints dynamics = builder.add_equations(label(*this, "storage"), builder.each_stage());
  for (const Quantity direction : {charge, discharge}) {
    const Variables flow = builder.add_injection(*this, direction, direction == charge ? -1 : 1);
    builder.add_coefficient(dynamics, flow,
                            direction == charge ? -gain_mwh(1, 0) : -gain_mwh(0, 1));
    builder.set_bounds(flow, [&](const ScenarioNode& at) { return Bounds{0, limit_mw(at)}; });
    builder.set_cost(flow, CostPart::wear,
                     [&](const ScenarioNode&) { return Cost::smooth(throughput_cost); });
  }
  const Variables level = builder.add_variables(label(*this, quantities[energy]),
                                                builder.each_stage(FirstStage::implied));
  builder.bind_output(*this, energy, level);
  builder.bind_price(*this, marginal_value, dynamics, -stage_hours);
  formulate_energy(builder, level, dynamics, builder.step().state(*this, stored), energy_limits);
}

/// The headroom is the smaller of the distance to its power limit, and the power that its energy at
/// the stage's end sustains. While it is measured beyond the limit in that direction, it has none.
void Battery::add_headroom(Builder& builder, const HeadroomRequest& request) const {
  const bool up = request.is_upward;
  const auto name = [&](std::string_view upward, std::string_view downward) {
    const Label& reserve = request.rows.label;
    return Label{.kind = reserve.kind,
                 .id = reserve.id,
                 .what = up ? upward : downward,
                 .area = area,
                 .partner = id};
  };
  const auto same_stage = [](int stage) { return stage; };
  const Variables headroom =
      builder.add_variables(name("up_mw", "down_mw"), builder.each_stage(), {}, Source::minimum);

  const Expression by_power =
      builder.add_expression(name("up_power", "down_power"), builder.each_stage());
  builder.add_coefficient(by_power.rows, builder.output(*this, charge), up ? 1 : -1);
  builder.add_coefficient(by_power.rows, builder.output(*this, discharge), up ? -1 : 1);
  builder.add_candidates(
      headroom, by_power, [&](const ScenarioNode& at) { return -limit_mw(at); }, same_stage);

  const double mw_per_mwh = -stage_hours / request.hours / (up ? gain_mwh(0, 1) : gain_mwh(1, 0));
  const auto limit_mwh = [&](const ScenarioNode& at) { return up ? at(min_mwh) : max_mwh; };
  const Expression by_energy =
      builder.add_expression(name("up_energy", "down_energy"), builder.each_stage());
  builder.add_coefficient(by_energy.rows, builder.output(*this, energy), mw_per_mwh);
  builder.add_candidates(
      headroom, by_energy, [&](const ScenarioNode& at) { return mw_per_mwh * limit_mwh(at); },
      same_stage);

  // It may be negative where the energy's limit gives way, but no result is.
  const double measured = builder.step().state(*this, stored);
  const Bounds reach = reach_mwh(builder.step(), measured);
  builder.set_bounds(headroom, [&](const ScenarioNode& at) {
    const double least_mw = mw_per_mwh * ((up ? reach.lower : reach.upper) - limit_mwh(at));
    return Bounds{builder.computes_results() ? 0 : least_mw, 2 * limit_mw(at)};
  });
  constexpr double noise_mwh = 0.01;
  const double outside_mwh = measured_excess_mwh(builder.step(), measured);
  const bool is_beyond =
      (up ? -outside_mwh : outside_mwh) > noise_mwh && !builder.computes_results();
  builder.add_coefficient(request.rows, headroom, is_beyond ? 0 : 1);
}

/// Without losses, charging while discharging changes nothing, and so may be part of an optimum.
void Battery::break_ties(const StepData& /*step*/, Plan& plan) const {
  for (int t = 0; t < plan.stages && gain_mwh(1, 1) == 0; ++t) {
    for (int m = 0; m < plan.scenarios; ++m) {
      const double both = simultaneous_mw(plan, t, m);
      plan(*this, charge, t, m) -= both;
      plan(*this, discharge, t, m) -= both;
    }
  }
}

double Battery::limit_mw(const ScenarioNode& at) const {
  return at(committed) * at(power_mw);
}

double Battery::gain_mwh(double charge_mw, double discharge_mw) const {
  return stage_hours * (charge_efficiency * charge_mw - discharge_mw / discharge_efficiency);
}

double Battery::simultaneous_mw(const Plan& plan, int stage, int scenario) const {
  return std::min(plan(*this, charge, stage, scenario), plan(*this, discharge, stage, scenario));
}

void Battery::audit(const StepData& step, const Plan& /*plan*/, Audit& audit) const {
  audit_measurement(step, label(*this, {}), step.state(*this, stored), energy_limits, audit);
}

InjectionLimits Battery::injection_limits(const StepData& step, const Plan& plan) const {
  const ScenarioNode at = step.at(0);
  const double measured = step.state(*this, stored);
  const auto [lowest, highest] = reach_mwh(step, measured);
  return {plan(*this, discharge, at) - plan(*this, charge, at),
          {-std::min(limit_mw(at), (highest - measured) / gain_mwh(1, 0)),
           std::min(limit_mw(at), (lowest - measured) / gain_mwh(0, 1))}};
}

void Battery::inject(const StepData& step, const ScenarioNode& at, double mw, Plan& plan) const {
  const double in = plan(*this, charge, at) = std::max(0.0, -mw);
  const double out = plan(*this, discharge, at) = std::max(0.0, mw);
  const double measured = step.state(*this, stored);
  const auto [lowest, highest] = reach_mwh(step, measured);
  plan(*this, energy, at) = std::clamp(measured + gain_mwh(in, out), lowest, highest);
}

/// Leaves it its net power, and the energy that follows from that.
void Battery::follow_injections(const StepData& step, Plan& plan) const {
  const double mw = injection_limits(step, plan).planned_mw;
  for (int m = 0; m < plan.scenarios; ++m) inject(step, step.at(0, m), mw, plan);
}

void Battery::start(State& state) const {
  state(*this, stored) = initial_mwh;
}

void Battery::advance(const StepData& /*step*/, const Plan& plan, State& next) const {
  next(*this, stored) = plan(*this, energy, 0, 0);
}

void Battery::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  const ScenarioNode at = step.at(0);
  kpis.add_power(*this, throughput, plan(*this, charge, at) + plan(*this, discharge, at));
  count_rise(step, plan(*this, energy, at) - step.state(*this, stored), kpis(*this, rise),
             kpis(*this, worth), kpis);
}

bool Battery::shows(const Grid& grid, int /*quantity*/) const {
  return !grid.is_always(value, 0);
}

void Battery::plan_ahead(const StepData& /*step*/, const Plan& plan, DayAheadTable& table) const {
  plan_energy(*this, energy, marginal_value, "energy_value", plan, table);
}

}  // namespace railwatt
