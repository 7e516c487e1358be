#include "model/assets/storage.hpp"

#include "model/assets/toolkit.hpp"

namespace railwatt {

void Storage::validate_limits(const Grid& grid, const Faults& faults) const {
  const Series& least = grid[min_mwh].series;
  if (!least.samples && least.offset > max_mwh)
    faults.add("min_mwh", fmt::format("is {}, which is above max_mwh ({})", least.offset, max_mwh));
}

std::optional<std::string> Storage::contradiction_in_limits(InputValues values) const {
  if (!(values(min_mwh) > max_mwh)) return std::nullopt;
  return fmt::format("min_mwh ({:.9g}) is above max_mwh ({:.9g})", values(min_mwh), max_mwh);
}

/// A whole capacity beyond either end, as no drift of a meter explains.
Bounds Storage::plausible_mwh() const {
  const double margin_mwh = std::max(max_mwh, 1.0);
  return {-margin_mwh, max_mwh + margin_mwh};
}

Bounds Storage::lasting_limits_mwh(const StepData& step) const {
  double lowest = infinity;
  for (int t = 0; t < step.fan.stages(); ++t) {
    for (int m = 0; m < (step.fan.varies(min_mwh) ? step.fan.scenarios() : 1); ++m)
      lowest = std::min(lowest, step.fan(min_mwh, t, m));
  }
  return {lowest, max_mwh};
}

double Storage::least_wanted_mwh(const ScenarioNode& at, bool is_last) const {
  return is_last && terminal_mwh ? std::max(at(min_mwh), at(terminal_mwh)) : at(min_mwh);
}

Bounds Storage::reach_mwh(const StepData& step, double measured_mwh) const {
  const auto [lowest, highest] = lasting_limits_mwh(step);
  return {std::min(lowest, measured_mwh), std::max(highest, measured_mwh)};
}

/// The fan has the minimum only at the ends of stages. One that rises was lower at the instant; a
/// controller without the series extends the first rise backwards.
double Storage::measured_excess_mwh(const StepData& step, double measured_mwh) const {
  const Fan& fan = step.fan;
  const double at_instant = step.grid.has_all_series
                                ? step.grid[min_mwh].series.level(fan.now)
                                : 2 * fan(min_mwh, 0) - fan(min_mwh, std::min(fan.stages() - 1, 1));
  const double least_mwh = std::fmin(lasting_limits_mwh(step).lower, std::max(at_instant, 0.0));
  return excess(measured_mwh, {least_mwh, max_mwh});
}

void Storage::formulate_energy(Builder& builder, const Variables& energy,
                               const Constraints& dynamics, double measured_mwh,
                               const Constraint& limits) const {
  builder.add_coefficient(dynamics, energy, 1);
  builder.add_coefficient(dynamics, energy, -1, 1);
  builder.add_rhs(dynamics,
                  [&](const ScenarioNode& at) { return at.stage() == 0 ? measured_mwh : 0; });
  const Bounds reach = reach_mwh(builder.step(), measured_mwh);
  builder.set_bounds(energy, [&](const ScenarioNode&) { return reach; });
  builder.add_soft_bounds(energy, limits,
                          [&](const ScenarioNode& at) { return Bounds{at(min_mwh), max_mwh}; });

  // Both costs are owed once and not by the hour, and are stated from the variables' origin.
  const int last = builder.stages() - 1;
  const double origin = energy.origin.constant;
  const double pull = tracking_weight / stage_hours;
  const auto target = [&](const ScenarioNode& at) {
    return (setpoint_mwh ? at(setpoint_mwh) : 0) - origin;
  };
  const auto worth = [&](const ScenarioNode& at) {
    const double per_hour = at(value) / stage_hours;
    return at.stage() == last ? per_hour : 0;
  };
  builder.set_cost(
      energy,
      {{CostPart::tracking,
        [&](const ScenarioNode& at) { return Cost::smooth(-pull * target(at), pull); }},
       {CostPart::stored, [&](const ScenarioNode& at) { return Cost::smooth(-worth(at)); }}});
  builder.add_constant(energy, CostPart::tracking,
                       [&](const ScenarioNode& at) { return pull / 2 * target(at) * target(at); });
  builder.add_constant(energy, CostPart::stored,
                       [&](const ScenarioNode& at) { return worth(at) * (measured_mwh - origin); });

  if (!terminal_mwh) return;
  Label name = energy.label;
  name.what = "terminal_energy";
  const Expression surplus = builder.add_expression(name, {.size = 1, .first_stage = last});
  builder.add_coefficient(surplus.rows, 0, energy, last, 1);
  builder.add_rhs(surplus.rows, [&](const ScenarioNode& at) { return at(terminal_mwh); });
  builder.add_soft_bounds(surplus.value, terminal_energy,
                          [](const ScenarioNode&) { return Bounds{0, infinity}; });
}

void Storage::audit_measurement(const StepData& step, const Label& label, double measured_mwh,
                                const Constraint& limits, Audit& audit) const {
  const double outside_mwh = measured_excess_mwh(step, measured_mwh);
  audit.check({.constraint = &limits,
               .kind = label.kind,
               .id = label.id,
               .time = step.fan.now,
               .applied = true},
              [&](int) { return outside_mwh; });
}

void Storage::count_rise(const StepData& step, double stage_rise_mwh, double& rise_mwh,
                         double& rise_eur, Kpis& kpis) const {
  rise_mwh += stage_rise_mwh;
  const double before_eur = std::exchange(rise_eur, step.fan(value, 0) * rise_mwh);
  kpis.costs[CostPart::stored] -= rise_eur - before_eur;
}

/// A row holds the energy at its own time, which is the end of the stage before. It holds the value
/// of what is left at its end, which is the marginal value in the stage after.
void Storage::plan_energy(const Item& item, int energy, int marginal_value,
                          std::string_view value_key, const Plan& plan,
                          DayAheadTable& table) const {
  table.add(item, "setpoint_mwh", [&](int t) {
    return t > 0 ? plan(item.first_quantity + energy, t - 1, 0) : initial_mwh;
  });
  table.add(item, value_key, [&](int t) {
    return plan(item.first_quantity + marginal_value, std::clamp(t + 1, 0, plan.stages - 1), 0);
  });
}

std::vector<std::string> terminal_energy_warnings(const Grid& grid, const State& state, Time end) {
  constexpr double noticeable_share = 0.5;
  std::vector<std::string> warnings;
  for_each_item(grid, [&]<class Kind>(const Kind& item) {
    if constexpr (std::is_base_of_v<Storage, Kind>) {
      if (!item.terminal_mwh) return;
      const double wanted_mwh = grid[item.terminal_mwh].series.level(end);
      const double held_mwh = state(item, Kind::stored);
      if (!(wanted_mwh - held_mwh > std::max(noticeable_share * wanted_mwh, 0.01))) return;
      warnings.push_back(fmt::format(
          "{} \"{}\" ends the run with {:.2f} MWh, far below its terminal_mwh of {:.6g}, which "
          "applies at the end of each horizon and so moves on with it; min_mwh asks for an energy "
          "at a time",
          Kind::kind, item.id, held_mwh, wanted_mwh));
    }
  });
  return warnings;
}

}  // namespace railwatt
