#include "model/assets/toolkit.hpp"

namespace railwatt {

/// One variable holds the accepted braking power. What it has beyond all that the trains offer is
/// load that is not served.
void Area::formulate(Builder& builder) const {
  const Variables accepted = builder.add_injection(label(*this, "regen_mw"), 1, {braking_mw});
  builder.bind_output(*this, regen, accepted, Portion::up_to_origin);
  builder.bind_output(*this, unserved, accepted, Portion::above_origin);
  builder.set_bounds(accepted, [&](const ScenarioNode& at) {
    return Bounds{0, at(braking_mw) + at(motoring_mw)};
  });
  builder.add_soft_bounds(
      accepted, load, [&](const ScenarioNode& at) { return Bounds{-infinity, at(braking_mw)}; });
  builder.set_cost(accepted, CostPart::spill,
                   [&](const ScenarioNode&) { return Cost::kinked(-spill_cost, 0); });

  builder.add_rhs(builder.balance(area), [&](const ScenarioNode& at) { return at(motoring_mw); });
  builder.bind_price(*this, price, builder.balance(area));
}

/// Load gives way whatever it is worth, so the multiplier says nothing where it does.
void Area::derive(const StepData& step, const ScenarioNode& at, Plan& plan) const {
  constexpr double noise_mw = 0.005;
  if (plan(*this, unserved, at) > noise_mw) plan(*this, price, at) = step.grid.costs.unserved_price;
}

InjectionLimits Area::injection_limits(const StepData& step, const Plan& plan) const {
  const ScenarioNode at = step.at(0);
  const double load_mw = at(motoring_mw);
  return {.planned_mw = plan(*this, regen, at) + plan(*this, unserved, at) - load_mw,
          .hard = {-load_mw, at(braking_mw)},
          .soft = {-load_mw, at(braking_mw) - load_mw},
          .priority = Priority::load};
}

void Area::inject(const StepData& /*step*/, const ScenarioNode& at, double mw, Plan& plan) const {
  const double accepted_mw = std::max(mw + at(motoring_mw), 0.0);
  plan(*this, regen, at) = std::min(accepted_mw, at(braking_mw));
  plan(*this, unserved, at) = std::max(accepted_mw - at(braking_mw), 0.0);
}

void Area::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  const ScenarioNode at = step.at(0);
  kpis.add_power(*this, motoring, at(motoring_mw));
  kpis.add_power(*this, shed, plan(*this, unserved, at));
  kpis.costs[CostPart::unserved] +=
      stage_hours * step.grid.costs.unserved_price * plan(*this, unserved, at);
  kpis.add_power(*this, regen_available, at(braking_mw));
  kpis.add_power(*this, regen_recovered, plan(*this, regen, at));
}

}  // namespace railwatt
