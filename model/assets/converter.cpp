#include <map>

#include "model/assets/toolkit.hpp"
#include "model/formulation/headroom.hpp"
#include "model/formulation/ramp.hpp"
#include "model/formulation/settlement.hpp"
#include "model/grid/billing.hpp"

namespace railwatt {
namespace {

/// Whether a peak that has been reached by the instant is still free in a stage.
bool is_peak_remembered(const StepData& step, int stage) {
  const Costs& costs = step.grid.costs;
  return costs.billing != Billing::horizon &&
         billing_periods_between(costs, step.fan.now, step.fan.time(stage)) == 0;
}

}  // namespace

void Converter::validate(const Grid& /*grid*/, const Faults& faults) const {
  if (loss_fraction >= 1)
    faults.add("loss_fraction",
               fmt::format("is {}, but must be a fraction below 1", loss_fraction));
}

/// Buying and selling at once must not pay. Equal prices may differ by the rounding of an offset.
std::optional<std::string> Converter::contradiction(InputValues value) const {
  const double bought = value(import_price);
  const double sold = value(export_price);
  if (!(sold - bought > 1e-9 && value(min_mw) < 0 && value(committed) > 0)) return std::nullopt;
  return fmt::format("export_price ({:.9g}) is above import_price ({:.9g}) while it can export",
                     sold, bought);
}

/// No optimum needs to import and export at once, so one variable holds the exchange, and its cost
/// has a kink at zero.
void Converter::formulate(Builder& builder) const {
  const Variables exchange =
      builder.add_injection(label(*this, quantities[power]).with_parts("import_mw", "export_mw"));
  builder.bind_output(*this, power, exchange);
  builder.set_bounds(exchange, [&](const ScenarioNode& at) { return range_mw(at); });
  const auto trade = [&](const ScenarioNode& at) {
    // An export price that cannot apply may be missing or above the import price.
    return Cost::kinked(std::fmin(at(export_price), at(import_price)), at(import_price));
  };
  const double loss_price = builder.grid().network.loss_price;
  const auto losses = [&](const ScenarioNode&) {
    return Cost::kinked(-loss_price * loss_fraction, loss_price * loss_fraction);
  };
  builder.set_cost(exchange, {{CostPart::grid, trade}, {CostPart::losses, losses}});
  builder.add_constant(exchange, CostPart::losses,
                       [&](const ScenarioNode& at) { return loss_price * loss_mw(at, 0); });
  ramp(builder.step().state).formulate(builder, exchange);
  formulate_peak(builder, exchange);
  formulate_schedule(builder, exchange);
}

/// One excess for each billing period that the horizon touches.
void Converter::formulate_peak(Builder& builder, const Variables& exchange) const {
  const StepData& step = builder.step();
  const Costs& costs = step.grid.costs;
  const double price = price_of_peak(costs);
  if (price == 0) return;
  const Expression load = builder.add_expression(label(*this, "peak"), builder.each_stage());
  builder.add_coefficient(load.rows, exchange, 1);
  const int periods = most_billing_periods(costs, builder.stages());
  const Variables excess_mw = builder.add_variables(label(*this, "peak_excess_mw"),
                                                    {Axis::none, periods}, {}, Source::maximum);
  builder.add_candidates(
      excess_mw, load, [&](const ScenarioNode& at) { return free_import_mw(step, at); },
      [&](int t) {
        return std::clamp(billing_periods_between(costs, step.fan.now, step.fan.time(t)), 0,
                          periods - 1);
      });
  builder.set_cost(excess_mw, CostPart::peak,
                   [&](const ScenarioNode&) { return Cost::smooth(price / stage_hours); });
}

double Converter::price_of_peak(const Costs& costs) const {
  const bool is_charged = peak_target_mw || costs.billing != Billing::horizon;
  return is_charged ? peak_price.value_or(costs.peak_price) : 0;
}

double Converter::free_import_mw(const StepData& step, const ScenarioNode& at) const {
  const double target_mw = peak_target_mw ? at(peak_target_mw) : 0;
  return is_peak_remembered(step, at.stage()) ? std::fmax(target_mw, step.state(*this, peak_so_far))
                                              : target_mw;
}

/// In a period whose gate has closed, it must draw the energy that was cleared. In a balance group,
/// only the group's position counts.
void Converter::formulate_schedule(Builder& builder, const Variables& exchange) const {
  const StepData& step = builder.step();
  const int periods = most_binding_periods(step.grid.market, builder.stages());
  if (!schedule_mw || group >= 0 || periods == 0) return;
  const Expression deviation =
      builder.add_expression(label(*this, market_energy.name), {Axis::periods, periods});
  add_period_sums(builder, deviation.rows, exchange, [](const Period& p) { return p.binds; });
  builder.add_rhs(deviation.rows, [&](const ScenarioNode& at) {
    const Period period = step.period(at.stage());
    if (!period.binds) return 0.0;
    const double cleared_mw = mean_over(step.fan, schedule_mw, period, at.scenario_of(schedule_mw));
    return due_mwh(step, period, cleared_mw, delivered_so_far_mwh(step)) / stage_hours;
  });
  builder.add_soft_bounds(deviation.value, market_energy,
                          [](const ScenarioNode&) { return Bounds{0, 0}; });
}

void Converter::add_headroom(Builder& builder, const HeadroomRequest& request) const {
  request.add_distance(builder, builder.output(*this, power),
                       [&](const ScenarioNode& at) { return range_mw(at); });
}

Bounds Converter::range_mw(const ScenarioNode& at) const {
  return {at(committed) * at(min_mw), at(committed) * at(max_mw)};
}

double Converter::loss_mw(const ScenarioNode& at, double power_mw) const {
  return at(committed) * idle_loss_mw + loss_fraction * std::abs(power_mw);
}

void Converter::derive(const StepData& /*step*/, const ScenarioNode& at, Plan& plan) const {
  plan(*this, loss, at) = loss_mw(at, plan(*this, power, at));
}

bool Converter::shows(const Grid& grid, int /*quantity*/) const {
  return loss_fraction > 0 || idle_loss_mw > 0 || grid.network.supplies_losses;
}

Ramp Converter::ramp(const State& state) const {
  return {ramp_mw, state(*this, previous)};
}

double Converter::delivered_so_far_mwh(const StepData& step) const {
  const StageRange elapsed{step.period(0).begin, 0};
  if (elapsed.size() == 0) return 0;
  if (const double counted = step.state(*this, delivered); !std::isnan(counted)) return counted;
  if (group >= 0) {
    const BalanceGroup& own = step.grid.balance_groups[group];
    return own.position_until_mwh(step, 0) / static_cast<double>(own.members.size());
  }
  return schedule_mw ? stage_hours * elapsed.size() * mean_over(step.fan, schedule_mw, elapsed) : 0;
}

InjectionLimits Converter::injection_limits(const StepData& step, const Plan& plan) const {
  const ScenarioNode at = step.at(0);
  const Bounds hard = range_mw(at);
  return {plan(*this, power, at), hard, within(ramp(step.state).first_stage_mw(), hard)};
}

void Converter::inject(const StepData& /*step*/, const ScenarioNode& at, double mw,
                       Plan& plan) const {
  plan(*this, power, at) = mw;
}

void Converter::start(State& state) const {
  state(*this, previous) = previous_mw.value_or(unknown);
  state(*this, delivered) = delivered_mwh.value_or(unknown);
  state(*this, peak_so_far) = peak_so_far_mw;
}

void Converter::advance(const StepData& step, const Plan& plan, State& next) const {
  const double mw = plan(*this, power, 0, 0);
  const bool period_ends = step.period(0).end == 1;
  next(*this, delivered) = period_ends ? 0 : delivered_so_far_mwh(step) + stage_hours * mw;
  next(*this, previous) = mw;
  next(*this, peak_so_far) =
      is_peak_remembered(step, 1) ? std::fmax(step.state(*this, peak_so_far), mw) : 0;
}

/// A settlement period lasts an hour at most, so the bounds serve its energy too.
Bounds Converter::plausible(const Grid& grid, int /*state*/) const {
  return plausible_exchange(grid, {min_mw, max_mw});
}

/// It is taken to have followed its schedule, where that is known.
void Converter::skip(const Grid& grid, Gap gap, State& state) const {
  state(*this, previous) = unknown;
  if (billing_periods_between(grid.costs, gap.begin, gap.end) != 0) state(*this, peak_so_far) = 0;
  double& so_far_mwh = state(*this, delivered);
  const bool is_same_period = periods_between(grid.market, gap.begin - stage_length, gap.end) == 0;
  if (!is_same_period || !schedule_mw || group >= 0 || !grid.has_all_series) {
    so_far_mwh = unknown;
    return;
  }
  for (Time time = gap.begin; time < gap.end; time += stage_length)
    so_far_mwh += stage_hours * grid[schedule_mw].series.mean(time);
}

/// With Billing::horizon, the total cost counts the whole run as one billing period.
void Converter::count(const StepData& step, const Plan& plan, Kpis& kpis) const {
  const double mw = plan(*this, power, 0, 0);
  kpis.add_power(*this, mw < 0 ? exported : imported, std::abs(mw));
  kpis.keep_highest(*this, peak_import, mw);
  kpis.add_power(*this, lost, plan(*this, loss, 0, 0));

  const Costs& costs = step.grid.costs;
  if (price_of_peak(costs) == 0) return;
  const double paid_mw = costs.billing == Billing::horizon ? kpis(*this, peak_excess) : 0;
  const double rise_mw = std::max(mw - free_import_mw(step, step.at(0)) - paid_mw, 0.0);
  kpis(*this, peak_excess) += rise_mw;
  kpis.costs[CostPart::peak] += price_of_peak(costs) * rise_mw;
}

/// The rows before the start add up to what has been delivered, so that just the plan is due.
double Converter::planned_mw(const StepData& step, const Plan& plan, int stage) const {
  if (stage < 0 && delivered_mwh) return *delivered_mwh / (-step.period(0).begin * stage_hours);
  return plan(*this, power, std::max(stage, 0), 0);
}

/// The target becomes the highest import that the plan pays for in each billing period.
void Converter::plan_ahead(const StepData& step, const Plan& plan, DayAheadTable& table) const {
  table.add(*this, "schedule_mw", [&](int t) { return planned_mw(step, plan, t); });
  const auto period = [&](int t) {
    return std::max(billing_periods_between(step.grid.costs, step.fan.now, step.fan.time(t)), 0);
  };
  std::map<int, double> peaks_mw;
  for (int t = 0; t < plan.stages; ++t)
    peaks_mw[period(t)] = std::max(peaks_mw[period(t)], plan(*this, power, t, 0));
  table.add(*this, "peak_target_mw", [&](int t) {
    return std::max(peaks_mw[period(t)], free_import_mw(step, step.at(std::max(t, 0))));
  });
}

}  // namespace railwatt
