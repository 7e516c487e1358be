#include "model/control/kpis.hpp"
#include "model/formulation/builder.hpp"

namespace railwatt {

/// One column holds the accepted braking power, counted from all that is offered. Below zero it is
/// braking power that is spilled, and above zero load that is not served.
void Area::formulate(Builder& builder) const {
  const Track surplus = builder.control(*this, regen);
  builder.require(builder.balance(area),
                  [&](const ScenarioNode& at) { return at(motoring_mw) - at(braking_mw); });
  builder.bound(surplus,
                [&](const ScenarioNode& at) { return Bounds{-at(braking_mw), at(motoring_mw)}; });
  builder.price(surplus, [&](const ScenarioNode& at) {
    const double ridge_slope = at.ridge() > 0 ? at.ridge() * at(braking_mw) : 0;
    return std::array{Piece{.slope = ridge_slope - spill_cost, .curvature = at.ridge()},
                      Piece{.slope = ridge_slope}};
  });
  for (int t = 0; t < builder.stages(); ++t) {
    builder.soften(surplus, t, Constraint::load, {-infinity, 0});
  }
}

void Area::unpack(const ScenarioNode& at, Plan& plan) const {
  const double surplus = plan(*this, regen, at);
  plan(*this, regen, at) = at(braking_mw) + std::min(surplus, 0.0);
  plan(*this, unserved, at) = std::max(surplus, 0.0);
}

void Area::add_costs(const StepData& instant, const Plan& plan, Objective& objective) const {
  objective.spill_eur +=
      stage_hours * spill_cost * instant.expected_sum([&](const ScenarioNode& at) {
        return at(braking_mw) - plan(*this, regen, at);
      });
}

void Area::audit(const StepData& instant, const Plan& plan, Audit& audit) const {
  for (int t = 0; t < plan.stages; ++t) {
    audit.check(
        {.constraint = Constraint::load, .id = id, .time = instant.fan.time(t), .applied = t == 0},
        [&](int m) { return -plan(*this, unserved, t, m); });
  }
}

InjectionLimits Area::offer(const StepData& instant, const Plan& plan) const {
  const ScenarioNode at = instant.at(0);
  const double load = at(motoring_mw);
  return {.planned_mw = plan(*this, regen, at) + plan(*this, unserved, at) - load,
          .hard = {-load, at(braking_mw)},
          .soft = {-load, at(braking_mw) - load},
          .constraint = Constraint::load};
}

void Area::inject(const StepData& /*instant*/, const ScenarioNode& at, double mw,
                  Plan& plan) const {
  plan(*this, regen, at) = std::max(mw + at(motoring_mw), 0.0) - at(braking_mw);
  unpack(at, plan);
}

void Area::count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const {
  kpis.motoring_mwh += stage_hours * at(motoring_mw);
  kpis.unserved_mwh += stage_hours * plan(*this, unserved, at);
  kpis.recovery[area].available_mwh += stage_hours * at(braking_mw);
  kpis.recovery[area].recovered_mwh += stage_hours * plan(*this, regen, at);
}

}  // namespace railwatt
