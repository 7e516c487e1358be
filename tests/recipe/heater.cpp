#include "model/assets/toolkit.hpp"

namespace railwatt {

void Heater::formulate(Builder& builder) const {
  const Variables taken = builder.add_injection(*this, power, -1);
  builder.set_bounds(taken, [&](const ScenarioNode&) { return Bounds{0, rated_mw}; });
  builder.add_soft_bounds(taken, frost,
                          [&](const ScenarioNode& at) { return Bounds{at(needed_mw), infinity}; });
  builder.set_cost(taken, CostPart::plant,
                   [&](const ScenarioNode&) { return Cost::smooth(-heat_value); });
}

InjectionLimits Heater::injection_limits(const StepData& step, const Plan& plan) const {
  return {-plan(*this, power, step.at(0)), {-rated_mw, 0}};
}

void Heater::inject(const StepData& /*step*/, const ScenarioNode& at, double mw, Plan& plan) const {
  plan(*this, power, at) = -mw;
}

void Heater::start(State& state) const {
  state(*this, meter) = 0;
}

void Heater::advance(const StepData& step, const Plan& plan, State& next) const {
  next(*this, meter) = step.state(*this, meter) + stage_hours * plan(*this, power, step.at(0));
}

void Heater::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  kpis.add_power(*this, heat, plan(*this, power, step.at(0)));
}

}  // namespace railwatt
