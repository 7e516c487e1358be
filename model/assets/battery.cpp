#include "model/control/kpis.hpp"
#include "model/formulation/builder.hpp"

namespace railwatt {

void Battery::formulate(Builder& builder) const {
  const double measured = builder.instant().state(*this, stored);
  const Track dynamics = builder.rows(area, builder.stages());
  builder.require(dynamics, [&](const ScenarioNode& at) { return at.stage() == 0 ? measured : 0; });

  for (const Quantity direction : {charge, discharge}) {
    const Track flow = builder.control(*this, direction, direction == charge ? -1 : 1);
    builder.link(dynamics, flow, direction == charge ? -gain_mwh(1, 0) : -gain_mwh(0, 1));
    builder.bound(flow, [&](const ScenarioNode& at) { return Bounds{0, at(power_mw)}; });
    builder.price(flow, [&](const ScenarioNode& at) {
      return std::array{Piece{.slope = throughput_cost, .curvature = at.ridge()}};
    });
  }

  const Track level = builder.trajectory(area);
  builder.publish(*this, energy, level);
  builder.link(dynamics, level, 1);
  builder.link(dynamics, level, -1, 1);
  builder.bound(level, [&](const ScenarioNode&) { return reach_mwh(measured); });
  for (int t = 0; t < builder.stages(); ++t) {
    builder.soften(level, t, Constraint::battery_energy, {min_mwh, max_mwh});
  }
  const double pull = tracking_weight / stage_hours;
  builder.price(level, [&](const ScenarioNode& at) {
    return std::array{Piece{.slope = -pull * target_mwh(at), .curvature = pull + at.ridge()}};
  });
  builder.charge(level,
                 [&](const ScenarioNode& at) { return pull / 2 * std::pow(target_mwh(at), 2); });

  if (!terminal_mwh) return;
  const int last = builder.stages() - 1;
  const Track terminal = builder.rows(area, 1);
  const Track reserve = builder.columns(area, 1);
  builder.link(terminal, 0, level, last, 1);
  builder.link(terminal, reserve, -1);
  builder.require(terminal, [&](const ScenarioNode& at) { return at(terminal_mwh, last); });
  builder.soften(reserve, 0, Constraint::terminal_energy, {0, infinity});
}

/// Without losses, charging while discharging changes nothing, and so may be part of an optimum.
void Battery::unpack(const ScenarioNode& at, Plan& plan) const {
  if (gain_mwh(1, 1) < 0) return;
  const double both = std::min(plan(*this, charge, at), plan(*this, discharge, at));
  plan(*this, charge, at) -= both;
  plan(*this, discharge, at) -= both;
}

double Battery::gain_mwh(double charge_mw, double discharge_mw) const {
  return stage_hours * (charge_efficiency * charge_mw - discharge_mw / discharge_efficiency);
}

Bounds Battery::reach_mwh(double measured) const {
  return {std::min(min_mwh, measured), std::max(max_mwh, measured)};
}

double Battery::target_mwh(const ScenarioNode& at) const {
  return setpoint_mwh ? at(setpoint_mwh) : 0;
}

void Battery::add_costs(const StepData& instant, const Plan& plan, Objective& objective) const {
  objective.battery_eur += throughput_cost * instant.expected_sum([&](const ScenarioNode& at) {
    return throughput_mwh(at, plan);
  });
  objective.tracking_eur += tracking_weight / 2 * instant.expected_sum([&](const ScenarioNode& at) {
    const double deviation = plan(*this, energy, at) - target_mwh(at);
    return deviation * deviation;
  });
}

double Battery::throughput_mwh(const ScenarioNode& at, const Plan& plan) const {
  return stage_hours * (plan(*this, charge, at) + plan(*this, discharge, at));
}

void Battery::audit(const StepData& instant, const Plan& plan, Audit& audit) const {
  for (int t = 0; t <= plan.stages; ++t) {
    audit.check({.constraint = Constraint::battery_energy,
                 .id = id,
                 .time = instant.fan.time(t),
                 .applied = t == 0},
                [&](int m) {
                  const double level =
                      t == 0 ? instant.state(*this, stored) : plan(*this, energy, t - 1, m);
                  return excess(level, {min_mwh, max_mwh});
                });
  }
  if (!terminal_mwh) return;
  const int last = plan.stages - 1;
  audit.check({.constraint = Constraint::terminal_energy,
               .id = id,
               .time = instant.fan.time(plan.stages),
               .applied = last == 0},
              [&](int m) {
                const ScenarioNode at = instant.at(last, m);
                return std::min(plan(*this, energy, at) - at(terminal_mwh), 0.0);
              });
}

InjectionLimits Battery::offer(const StepData& instant, const Plan& plan) const {
  const ScenarioNode at = instant.at(0);
  const double measured = instant.state(*this, stored);
  const auto [lowest, highest] = reach_mwh(measured);
  return {plan(*this, discharge, at) - plan(*this, charge, at),
          {-std::min(at(power_mw), (highest - measured) / gain_mwh(1, 0)),
           std::min(at(power_mw), (lowest - measured) / gain_mwh(0, 1))}};
}

void Battery::inject(const StepData& instant, const ScenarioNode& at, double mw, Plan& plan) const {
  const double in = plan(*this, charge, at) = std::max(0.0, -mw);
  const double out = plan(*this, discharge, at) = std::max(0.0, mw);
  const double measured = instant.state(*this, stored);
  const auto [lowest, highest] = reach_mwh(measured);
  plan(*this, energy, at) = std::clamp(measured + gain_mwh(in, out), lowest, highest);
}

void Battery::start(State& state) const {
  state(*this, stored) = initial_mwh;
}

void Battery::advance(const StepData& /*instant*/, const Plan& plan, State& next) const {
  next(*this, stored) = plan(*this, energy, 0, 0);
}

void Battery::count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const {
  kpis.battery_throughput_mwh += throughput_mwh(at, plan);
}

}  // namespace railwatt
