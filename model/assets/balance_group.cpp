#include "model/assets/toolkit.hpp"
#include "model/formulation/settlement.hpp"
#include "model/grid/references.hpp"

namespace railwatt {
namespace {

double period_hours(const StepData& step) {
  return stage_hours * step.period(0).size();
}

}  // namespace

void BalanceGroup::complete(Grid& grid) {
  for (int k = 0; k < std::ssize(grid.converters); ++k) {
    Converter& converter = grid.converters[k];
    if (!is_listed(converters, converter.id)) continue;
    if (members.empty()) area = converter.area;
    if (converter.group < 0) converter.group = static_cast<int>(this - grid.balance_groups.data());
    members.push_back(k);
  }
  first_trade = static_cast<int>(grid.state_names.size());
  kept_trades = trading_cost ? most_closed_periods(grid.market) : 0;
  for (int k = 0; k < kept_trades; ++k)
    grid.state_names.push_back(full_name(*this, fmt::format("traded_{}_mwh", k)));
}

void BalanceGroup::validate(const Grid& grid, const Faults& faults) const {
  std::vector<std::string_view> eligible;
  eligible.reserve(grid.converters.size());
  for (const Converter& converter : grid.converters) eligible.push_back(converter.id);
  validate_list(faults, "converters", converters, eligible, Converter::kind);
  if (!converters && members.empty())
    faults.add("converters", "stands for all, but the case has none");
  for (const int member : members) {
    const Converter& converter = grid.converters[member];
    if (const BalanceGroup& first = grid.balance_groups[converter.group]; &first != this) {
      faults.add("converters",
                 fmt::format(R"(takes in "{}", which is already in balance group "{}")",
                             converter.id, first.id));
    }
  }
}

void BalanceGroup::couple(Builder& builder) const {
  const StepData& step = builder.step();
  const int periods = most_periods_until(step.grid.market, builder.stages() - 1);
  const Expression deviation = builder.add_expression(
      label(*this, "imbalance").with_parts("short", "long"), {Axis::periods, periods});
  double delivered_mwh = 0;
  for (const int member : members) {
    const Converter& converter = step.grid.converters[member];
    add_period_sums(builder, deviation.rows, builder.output(converter, Converter::power),
                    [](const Period&) { return true; });
    delivered_mwh += converter.delivered_so_far_mwh(step);
  }
  const auto mean = [&](InputId input, const ScenarioNode& at) {
    return mean_over(step.fan, input, step.period(at.stage()), at.scenario_of(input));
  };
  builder.add_rhs(deviation.rows, [&](const ScenarioNode& at) {
    const double position_mw =
        mean(schedule_mw, at) + traded_mwh(step.state, at.stage()) / period_hours(step);
    return due_mwh(step, step.period(at.stage()), position_mw, delivered_mwh) / stage_hours;
  });
  if (trading_cost) formulate_trades(builder, deviation.rows);
  builder.set_cost(deviation.value, CostPart::imbalance, [&](const ScenarioNode& at) {
    return Cost::kinked(-mean(long_premium, at), mean(short_premium, at));
  });
}

/// The trade for the period whose gate is about to close is one decision for all scenarios. Those
/// for later periods may still differ. Where the horizon ends within a period, both the trade and
/// its cost count with the share that is covered.
void BalanceGroup::formulate_trades(Builder& builder, const Constraints& deviation) const {
  const StepData& step = builder.step();
  const int closing = closing_period(step.grid.market, step.fan.now);
  const auto weight = [&](int k) {
    return k < 0 ? 0 : covered_share(step.period(k), builder.stages()) / stage_hours;
  };
  const auto range = [&](int k, bool may_trade) {
    const double most = may_trade && weight(k) > 0 ? largest_trade_mwh(step, step.period(k)) : 0;
    return Bounds{-most, most};
  };

  const Variables now = builder.add_variables(label(*this, {}).with_parts("buy_mwh", "sell_mwh"),
                                              {Axis::none, 1, FirstStage::decided});
  builder.bind_output(*this, trade, now);
  builder.set_bounds(now, [&](const ScenarioNode&) { return range(closing, true); });
  builder.set_cost(now, CostPart::trading, [&](const ScenarioNode&) {
    const double price =
        closing < 0 ? 0 : expected_mean_over(step.fan, trading_cost, step.period(closing));
    return Cost::kinked(-weight(closing) * price, weight(closing) * price);
  });

  const Variables later = builder.add_variables(
      label(*this, {}).with_parts("later_buy_mwh", "later_sell_mwh"), deviation.shape);
  builder.bind_output(*this, later_trade, later);
  builder.set_bounds(later, [&](const ScenarioNode& at) {
    return range(at.stage(), step.period(at.stage()).is_open && at.stage() != closing);
  });
  builder.set_cost(later, CostPart::trading, [&](const ScenarioNode& at) {
    const double price =
        weight(at.stage()) *
        mean_over(step.fan, trading_cost, step.period(at.stage()), at.scenario_of(trading_cost));
    return Cost::kinked(-price, price);
  });

  for (int k = 0; k < deviation.shape.size; ++k) {
    builder.add_coefficient(deviation, k, now, 0, k == closing ? -weight(k) : 0);
    builder.add_coefficient(deviation, k, later, k, -weight(k));
  }
}

/// More than the schedule and all that the converters can carry would only add imbalance.
double BalanceGroup::largest_trade_mwh(const StepData& step, const Period& period) const {
  double most_mw = 0;
  for (int m = 0; m < step.fan.scenarios(); ++m) {
    const double scheduled_mw = std::abs(mean_over(step.fan, schedule_mw, period, m));
    for (int t = period.begin; t < std::min(period.end, step.fan.stages()); ++t) {
      double mw = scheduled_mw;
      for (const int member : members) {
        const auto [lower, upper] = step.grid.converters[member].range_mw(step.at(t, m));
        mw += std::max(-lower, upper);
      }
      most_mw = std::max(most_mw, mw);
    }
  }
  return period_hours(step) * most_mw;
}

double BalanceGroup::traded_mwh(const State& state, std::int64_t period) const {
  const double mwh = period < kept_trades ? state.values[first_trade + period] : 0;
  return std::isnan(mwh) ? 0 : mwh;
}

double BalanceGroup::position_until_mwh(const StepData& step, int stage) const {
  const StageRange stages{step.period(0).begin, stage};
  return stage_hours * stages.size() *
         (mean_over(step.fan, schedule_mw, stages) +
          traded_mwh(step.state, 0) / period_hours(step));
}

void BalanceGroup::derive(const StepData& step, const ScenarioNode& at, Plan& plan) const {
  const Market& market = step.grid.market;
  const std::int64_t k = periods_between(market, step.fan.now, step.fan.time(at.stage()));
  const double trades_mwh =
      traded_mwh(step.state, k) + plan(*this, later_trade, at) +
      (k == closing_period(market, step.fan.now) ? plan(*this, trade, at) : 0);
  plan(*this, position, at) = at(schedule_mw) + trades_mwh / period_hours(step);
  double import_mw = 0;
  for (const int member : members)
    import_mw += plan(step.grid.converters[member], Converter::power, at);
  plan(*this, imbalance, at) = import_mw - plan(*this, position, at);
}

double BalanceGroup::imbalance_after_first_stage_mwh(const StepData& step, const Plan& plan) const {
  double delivered_mwh = 0;
  for (const int member : members) {
    const Converter& converter = step.grid.converters[member];
    delivered_mwh += converter.delivered_so_far_mwh(step) +
                     stage_hours * plan(converter, Converter::power, 0, 0);
  }
  return delivered_mwh - position_until_mwh(step, 1);
}

double BalanceGroup::premium_eur(const StepData& step, double imbalance_mwh) const {
  const InputId premium = imbalance_mwh > 0 ? short_premium : long_premium;
  return std::abs(imbalance_mwh) * expected_mean_over(step.fan, premium, step.period(0));
}

void BalanceGroup::start(State& state) const {
  state(*this, booked) = 0;
  std::fill_n(state.values.begin() + first_trade, kept_trades, 0.0);
}

void BalanceGroup::advance(const StepData& step, const Plan& plan, State& next) const {
  const bool period_ends = step.period(0).end == 1;
  next(*this, booked) =
      period_ends ? 0 : premium_eur(step, imbalance_after_first_stage_mwh(step, plan));
  const int closing = closing_period(step.grid.market, step.fan.now);
  for (int k = 0; k < kept_trades; ++k) {
    const int before = period_ends ? k + 1 : k;
    next.values[first_trade + k] =
        traded_mwh(step.state, before) + (before == closing ? plan(*this, trade, 0, 0) : 0);
  }
}

void BalanceGroup::skip(const Grid& grid, Gap gap, State& state) const {
  const std::int64_t passed = periods_between(grid.market, gap.begin, gap.end);
  if (passed > 0) state(*this, booked) = 0;
  for (int k = 0; k < kept_trades; ++k)
    state.values[first_trade + k] = traded_mwh(state, k + passed);
}

/// The total cost holds the imbalance as it stands, so a run may end within a period.
void BalanceGroup::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  const double imbalance_mwh = imbalance_after_first_stage_mwh(step, plan);
  const double booked_eur = step.state(*this, booked);
  kpis.costs[CostPart::imbalance] +=
      premium_eur(step, imbalance_mwh) - (std::isnan(booked_eur) ? 0 : booked_eur);
  if (step.period(0).end == 1)
    kpis(*this, imbalance_mwh > 0 ? short_energy : long_energy) += std::abs(imbalance_mwh);

  const double trade_mwh = plan(*this, trade, 0, 0);
  if (trade_mwh == 0) return;
  const Period period = step.period(closing_period(step.grid.market, step.fan.now));
  kpis(*this, trade_mwh > 0 ? bought : sold) += std::abs(trade_mwh);
  kpis.costs[CostPart::trading] +=
      std::abs(trade_mwh) * expected_mean_over(step.fan, trading_cost, period);
}

void BalanceGroup::plan_ahead(const StepData& step, const Plan& plan, DayAheadTable& table) const {
  table.add(*this, "schedule_mw", [&](int t) {
    double mw = 0;
    for (const int member : members) mw += step.grid.converters[member].planned_mw(step, plan, t);
    return mw;
  });
}

}  // namespace railwatt
