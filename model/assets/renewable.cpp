#include "model/control/kpis.hpp"
#include "model/formulation/builder.hpp"

namespace railwatt {

void Renewable::formulate(Builder& builder) const {
  const Track used = builder.control(*this, power);
  builder.bound(used, [&](const ScenarioNode& at) { return Bounds{0, at(available_mw)}; });
  builder.price(used, [&](const ScenarioNode& at) {
    return std::array{Piece{.slope = -curtailment_cost, .curvature = at.ridge()}};
  });
  builder.charge(used, [&](const ScenarioNode& at) { return curtailment_cost * at(available_mw); });
}

double Renewable::curtailed_mw(const ScenarioNode& at, const Plan& plan) const {
  return at(available_mw) - plan(*this, power, at);
}

void Renewable::add_costs(const StepData& instant, const Plan& plan, Objective& objective) const {
  objective.curtailment_eur +=
      stage_hours * curtailment_cost *
      instant.expected_sum([&](const ScenarioNode& at) { return curtailed_mw(at, plan); });
}

InjectionLimits Renewable::offer(const StepData& instant, const Plan& plan) const {
  const ScenarioNode at = instant.at(0);
  return {plan(*this, power, at), {0, at(available_mw)}};
}

void Renewable::inject(const StepData& /*instant*/, const ScenarioNode& at, double mw,
                       Plan& plan) const {
  plan(*this, power, at) = mw;
}

void Renewable::count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const {
  kpis.curtailed_mwh += stage_hours * curtailed_mw(at, plan);
}

}  // namespace railwatt
