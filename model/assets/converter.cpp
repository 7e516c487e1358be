#include "model/control/kpis.hpp"
#include "model/formulation/builder.hpp"
#include "model/grid/market.hpp"

namespace railwatt {
namespace {

/// The first ramp is free while the power before it is unknown.
Bounds ramp_range(const Converter& converter, const State& state, int stage) {
  const bool free =
      !converter.ramp_mw || (stage == 0 && std::isnan(state(converter, Converter::previous)));
  return free ? Bounds{-infinity, infinity} : Bounds{-*converter.ramp_mw, *converter.ramp_mw};
}

double power_before(const Converter& converter, const State& state) {
  const double measured = state(converter, Converter::previous);
  return std::isnan(measured) ? 0 : measured;
}

bool has_peak_charge(const Converter& converter, const Grid& grid) {
  return converter.peak_target_mw && grid.costs.peak_price > 0;
}

int market_rows(const Converter& converter, const Grid& grid, int stages) {
  return converter.schedule_mw ? most_binding_periods(grid.market, stages) : 0;
}

double due_mwh(const Converter& converter, const StepData& instant, const Period& period,
               const ScenarioNode& at) {
  return due_mwh(converter, instant.grid.market, period, instant.fan, instant.state,
                 at.scenario_of(converter.schedule_mw));
}

void formulate_ramps(const Converter& converter, Builder& builder, Track exchange) {
  const State& state = builder.instant().state;
  const Track rows = builder.rows(converter.area, builder.stages());
  const Track change = builder.trajectory(converter.area);
  builder.link(rows, exchange, 1);
  builder.link(rows, exchange, -1, 1);
  builder.link(rows, change, -1);
  builder.require(rows, [&](const ScenarioNode& at) {
    return at.stage() == 0 ? power_before(converter, state) : 0;
  });
  for (int t = 0; t < builder.stages(); ++t) {
    builder.soften(change, t, Constraint::ramp, ramp_range(converter, state, t));
  }
}

/// exchange = excess + rest, where the rest is at most the target and the excess is one number.
void formulate_peak(const Converter& converter, Builder& builder, Track exchange) {
  const Track rows = builder.rows(converter.area, builder.stages());
  const Track rest = builder.trajectory(converter.area, FirstStage::free);
  const Track excess = builder.columns(converter.area, 1);
  builder.link(rows, exchange, 1);
  builder.link(rows, rest, -1);
  for (int t = 0; t < builder.stages(); ++t) builder.link(rows, t, excess, 0, -1);
  builder.bound(rest, [&](const ScenarioNode& at) {
    return Bounds{-infinity, at(converter.peak_target_mw)};
  });
  builder.bound(excess, [](const ScenarioNode&) { return Bounds{0, infinity}; });
  builder.price(excess, [&](const ScenarioNode& at) {
    return std::array{Piece{0, builder.instant().grid.costs.peak_price / stage_hours, at.ridge()}};
  });
}

/// Row k is the k-th period from the present one, in MW summed over its stages. Its pattern covers
/// every stage that such a period can hold; stages outside it, and open periods, get zeros.
void formulate_market(const Converter& converter, Builder& builder, Track exchange, int periods) {
  const StepData& instant = builder.instant();
  const auto period = [&](int k) {
    return settlement_period(instant.grid.market, instant.fan.now, builder.stages(), k);
  };
  const int length = period(0).end - period(0).begin;
  const Track rows = builder.rows(converter.area, periods);
  const Track deviation = builder.columns(converter.area, periods, period(0).begin == 0 ? 1 : 0);
  builder.link(rows, deviation, -1);
  for (int k = 0; k < periods; ++k) {
    const auto [begin, end, binds] = period(k);
    const int last = std::min((k + 1) * length, builder.stages());
    for (int t = std::max((k - 1) * length + 1, 0); t < last; ++t) {
      builder.link(rows, k, exchange, t, binds && begin <= t && t < end ? 1 : 0);
    }
    builder.soften(deviation, k, Constraint::market_energy, {0, 0});
  }
  builder.require(rows, [&](const ScenarioNode& at) {
    const Period closed = period(at.stage());
    return closed.binds ? due_mwh(converter, instant, closed, at) / stage_hours : 0;
  });
}

}  // namespace

/// No optimum needs to import and export at once, so one column holds the exchange, and its cost
/// has a kink at zero.
void Converter::formulate(Builder& builder) const {
  const Grid& grid = builder.instant().grid;
  const Track exchange = builder.control(*this, power);
  builder.bound(exchange, [&](const ScenarioNode& at) { return range_mw(at); });
  builder.price(exchange, [&](const ScenarioNode& at) {
    const double curvature = 2 * at.ridge();  // for the exchange and for its import or export
    const double price = at(import_price);
    // An export price that cannot apply may be missing or above the import price.
    return std::array{Piece{0, std::fmin(at(export_price), price), curvature},
                      Piece{0, price, curvature}};
  });
  if (ramp_mw) formulate_ramps(*this, builder, exchange);
  if (has_peak_charge(*this, grid)) formulate_peak(*this, builder, exchange);
  if (const int periods = market_rows(*this, grid, builder.stages()); periods > 0) {
    formulate_market(*this, builder, exchange, periods);
  }
}

Bounds Converter::range_mw(const ScenarioNode& at) const {
  return {at(committed) * at(min_mw), at(committed) * at(max_mw)};
}

double Converter::cost_eur(const ScenarioNode& at, const Plan& plan) const {
  const double mw = plan(*this, power, at);
  return stage_hours * mw * at(mw < 0 ? export_price : import_price);
}

void Converter::add_costs(const StepData& instant, const Plan& plan, Objective& objective) const {
  objective.grid_eur +=
      instant.expected_sum([&](const ScenarioNode& at) { return cost_eur(at, plan); });
  if (!peak_target_mw) return;
  for (int m = 0; m < plan.scenarios; ++m) {
    double excess_mw = 0;
    for (int t = 0; t < plan.stages; ++t) {
      excess_mw = std::max(excess_mw, plan(*this, power, t, m) - instant.at(t, m)(peak_target_mw));
    }
    objective.peak_eur += instant.fan.probabilities[m] * instant.grid.costs.peak_price * excess_mw;
  }
}

void Converter::audit(const StepData& instant, const Plan& plan, Audit& audit) const {
  for (int t = 0; t < plan.stages && ramp_mw; ++t) {
    audit.check(
        {.constraint = Constraint::ramp, .id = id, .time = instant.fan.time(t), .applied = t == 0},
        [&](int m) {
          const double before =
              t == 0 ? power_before(*this, instant.state) : plan(*this, power, t - 1, m);
          return excess(plan(*this, power, t, m) - before, ramp_range(*this, instant.state, t));
        });
  }
  for (int k = 0; k < market_rows(*this, instant.grid, plan.stages); ++k) {
    const Period period = settlement_period(instant.grid.market, instant.fan.now, plan.stages, k);
    if (!period.binds) continue;
    audit.check({.constraint = Constraint::market_energy,
                 .id = id,
                 .time = instant.fan.time(period.begin),
                 .applied = period.end == 1},
                [&](int m) {
                  double sum_mw = 0;
                  for (int t = std::max(period.begin, 0); t < std::min(period.end, plan.stages);
                       ++t) {
                    sum_mw += plan(*this, power, t, m);
                  }
                  return stage_hours * sum_mw - due_mwh(*this, instant, period, instant.at(0, m));
                });
  }
}

InjectionLimits Converter::offer(const StepData& instant, const Plan& plan) const {
  const ScenarioNode at = instant.at(0);
  const Bounds hard = range_mw(at);
  const Bounds ramp = ramp_range(*this, instant.state, 0);
  const auto after = [&](double change) {
    return std::clamp(power_before(*this, instant.state) + change, hard.lower, hard.upper);
  };
  return {plan(*this, power, at), hard, {after(ramp.lower), after(ramp.upper)}, Constraint::ramp};
}

void Converter::inject(const StepData& /*instant*/, const ScenarioNode& at, double mw,
                       Plan& plan) const {
  plan(*this, power, at) = mw;
}

void Converter::start(State& state) const {
  state(*this, previous) = previous_mw.value_or(unknown);
  state(*this, delivered) = delivered_mwh.value_or(unknown);
}

void Converter::advance(const StepData& instant, const Plan& plan, State& next) const {
  const double mw = plan(*this, power, 0, 0);
  const bool period_ends = settlement_period(instant.grid.market, instant.fan.now, 1, 0).end == 1;
  const double so_far =
      railwatt::delivered_mwh(*this, instant.grid.market, instant.fan, instant.state);
  next(*this, delivered) = period_ends ? 0 : so_far + stage_hours * mw;
  next(*this, previous) = mw;
}

void Converter::count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const {
  const double mw = plan(*this, power, at);
  kpis.grid_cost_eur += cost_eur(at, plan);
  (mw < 0 ? kpis.export_mwh : kpis.import_mwh) += stage_hours * std::abs(mw);
}

}  // namespace railwatt
