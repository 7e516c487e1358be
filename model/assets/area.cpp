#include "model/assets/toolkit.hpp"
#include "model/network/supplied_losses.hpp"

namespace railwatt {

/// One variable holds the accepted braking power. What it has beyond all that the trains offer is
/// load that is not served. With other load that may also be negative, and needs its own variable.
void Area::formulate(Builder& builder) const {
  const StepData& step = builder.step();
  const Variables accepted = builder.add_injection(label(*this, "regen_mw"), 1, {braking_mw});
  builder.bind_output(*this, regen, accepted, Portion::up_to_origin);
  if (step.grid.is_always(other_load_mw, 0)) {
    builder.bind_output(*this, unserved, accepted, Portion::above_origin);
    builder.set_bounds(accepted, [&](const ScenarioNode& at) {
      return Bounds{0, at(braking_mw) + load_mw(step, at)};
    });
    builder.add_soft_bounds(
        accepted, load, [&](const ScenarioNode& at) { return Bounds{-infinity, at(braking_mw)}; });
  } else {
    builder.set_bounds(accepted, [&](const ScenarioNode& at) { return Bounds{0, at(braking_mw)}; });
    const Variables lacking = builder.add_injection(*this, unserved);
    builder.set_bounds(lacking,
                       [&](const ScenarioNode& at) { return unserved_range_mw(step, at); });
    builder.add_soft_bounds(lacking, load, [](const ScenarioNode&) { return Bounds{0, 0}; });
  }
  builder.set_cost(accepted, CostPart::spill,
                   [&](const ScenarioNode&) { return Cost::kinked(-spill_cost, 0); });

  builder.add_rhs(builder.balance(area), [&](const ScenarioNode& at) { return load_mw(step, at); });
  builder.bind_price(*this, price, builder.balance(area));
}

double Area::load_mw(const StepData& step, const ScenarioNode& at) const {
  const double losses_mw = step.losses != nullptr ? (*step.losses)(area, at) : 0;
  return at(motoring_mw) + at(other_load_mw) + losses_mw;
}

Bounds Area::unserved_range_mw(const StepData& step, const ScenarioNode& at) const {
  const double infeed_mw = std::max(-at(other_load_mw), 0.0);
  return {-infeed_mw, load_mw(step, at) + infeed_mw};
}

/// Load gives way whatever it is worth, so the multiplier says nothing where it does.
void Area::derive(const StepData& step, const ScenarioNode& at, Plan& plan) const {
  constexpr double noise_mw = 0.005;
  if (plan(*this, unserved, at) > noise_mw) plan(*this, price, at) = step.grid.costs.unserved_price;
}

InjectionLimits Area::injection_limits(const StepData& step, const Plan& plan) const {
  const ScenarioNode at = step.at(0);
  const double mw = load_mw(step, at);
  const Bounds range = unserved_range_mw(step, at);
  return {.planned_mw = plan(*this, regen, at) + plan(*this, unserved, at) - mw,
          .hard = {range.lower - mw, at(braking_mw) + (range.upper - mw)},
          .soft = {-mw, at(braking_mw) - mw},
          .priority = Priority::load};
}

void Area::inject(const StepData& step, const ScenarioNode& at, double mw, Plan& plan) const {
  const double accepted_mw = std::max(mw + load_mw(step, at), unserved_range_mw(step, at).lower);
  plan(*this, regen, at) = std::clamp(accepted_mw, 0.0, at(braking_mw)) + 0.0;  // not -0
  plan(*this, unserved, at) = accepted_mw - plan(*this, regen, at) + 0.0;
}

void Area::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  const ScenarioNode at = step.at(0);
  kpis.add_power(*this, motoring, at(motoring_mw));
  const double shed_mw = std::max(plan(*this, unserved, at), 0.0);
  kpis.add_power(*this, shed, shed_mw);
  kpis.costs[CostPart::unserved] += stage_hours * step.grid.costs.unserved_price * shed_mw;
  kpis.add_power(*this, regen_available, at(braking_mw));
  kpis.add_power(*this, regen_recovered, plan(*this, regen, at));
}

}  // namespace railwatt
