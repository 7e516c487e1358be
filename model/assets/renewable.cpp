#include "model/assets/toolkit.hpp"

namespace railwatt {

void Renewable::formulate(Builder& builder) const {
  const Variables used = builder.add_injection(*this, power);
  builder.set_bounds(used, [&](const ScenarioNode& at) { return Bounds{0, at(available_mw)}; });
  builder.set_cost(used, CostPart::curtailment,
                   [&](const ScenarioNode&) { return Cost::smooth(-curtailment_cost); });
  builder.add_constant(used, CostPart::curtailment,
                       [&](const ScenarioNode& at) { return curtailment_cost * at(available_mw); });
}

InjectionLimits Renewable::injection_limits(const StepData& step, const Plan& plan) const {
  const ScenarioNode at = step.at(0);
  return {plan(*this, power, at), {0, at(available_mw)}};
}

void Renewable::inject(const StepData& /*step*/, const ScenarioNode& at, double mw,
                       Plan& plan) const {
  plan(*this, power, at) = mw;
}

void Renewable::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  const ScenarioNode at = step.at(0);
  kpis.add_power(*this, curtailed, at(available_mw) - plan(*this, power, at));
}

}  // namespace railwatt
