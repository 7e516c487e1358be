#include "model/control/kpis.hpp"
#include "model/formulation/builder.hpp"

namespace railwatt {

/// No optimum needs to generate and pump at once, so one column holds the net power, and its cost
/// has a kink at zero.
void Plant::formulate(Builder& builder) const {
  const Track net = builder.control(*this, generation);
  builder.bound(net, [&](const ScenarioNode& at) { return range_mw(at); });
  builder.price(net, [&](const ScenarioNode& at) {
    const double curvature = at(quadratic_cost) + at.ridge();
    return std::array{Piece{0, -at(pumping_cost), curvature},
                      Piece{0, at(generation_cost), curvature}};
  });
}

Bounds Plant::range_mw(const ScenarioNode& at) const {
  return {-at(pumping_max_mw), at(generation_max_mw)};
}

void Plant::unpack(const ScenarioNode& at, Plan& plan) const {
  const double net = plan(*this, generation, at);
  plan(*this, generation, at) = std::max(0.0, net);
  plan(*this, pumping, at) = std::max(0.0, -net);
}

double Plant::cost_eur(const ScenarioNode& at, const Plan& plan) const {
  const double made = plan(*this, generation, at);
  const double pumped = plan(*this, pumping, at);
  return stage_hours * (at(generation_cost) * made + at(pumping_cost) * pumped +
                        at(quadratic_cost) / 2 * (made - pumped) * (made - pumped));
}

void Plant::add_costs(const StepData& instant, const Plan& plan, Objective& objective) const {
  objective.plant_eur +=
      instant.expected_sum([&](const ScenarioNode& at) { return cost_eur(at, plan); });
}

InjectionLimits Plant::offer(const StepData& instant, const Plan& plan) const {
  const ScenarioNode at = instant.at(0);
  return {plan(*this, generation, at) - plan(*this, pumping, at), range_mw(at)};
}

void Plant::inject(const StepData& /*instant*/, const ScenarioNode& at, double mw,
                   Plan& plan) const {
  plan(*this, generation, at) = mw;
  unpack(at, plan);
}

void Plant::count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const {
  kpis.plant_cost_eur += cost_eur(at, plan);
}

}  // namespace railwatt
