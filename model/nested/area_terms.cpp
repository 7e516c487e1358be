#include "model/nested/area_terms.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "model/grid/market.hpp"

namespace railwatt::paper {
namespace {

using engine::infinity;

/// Power that is there for the taking, and costs something if it is left.
void add_free_supply(const AreaTerms& terms, Block taken, InputId available_mw, double waste_cost) {
  terms.for_each_node([&](int t, int m) {
    const double available = terms.fan(available_mw, t, m);
    terms.builder.bound(taken(t, m), 0, available);
    terms.builder.add_cost(taken(t, m), -waste_cost * terms.hours(m), available);
  });
}

void add_ramps(const AreaTerms& terms, const Converter& converter, Block power) {
  if (!converter.ramp_mw) return;
  const double ramp = *converter.ramp_mw;
  const double previous = terms.state(converter, Converter::previous);
  terms.for_each_node([&](int t, int m) {
    const ProgramBuilder::Label label{converter, "ramp", t, m};
    if (t > 0) {
      terms.builder.add_row(label, -ramp, {{1, power(t, m)}, {-1, power(t - 1, m)}}, ramp);
    } else if (!std::isnan(previous)) {
      terms.builder.add_row(label, previous - ramp, {{1, power(0, m)}}, previous + ramp);
    }
  });
}

void add_peak(const AreaTerms& terms, const Converter& converter, Block bought) {
  const Block excess = terms.add_variables(converter, "peak_excess_mw", 1);
  for (int m = 0; m < terms.fan.scenarios(); ++m) {
    terms.builder.bound(excess(0, m), 0, converter.peak_target_mw ? infinity : 0);
    terms.builder.add_cost(excess(0, m), terms.grid.costs.peak_price * terms.fan.probabilities[m]);
  }
  if (!converter.peak_target_mw) return;
  terms.for_each_node([&](int t, int m) {
    terms.builder.add_row({converter, "peak", t, m}, -infinity,
                          {{1, bought(t, m)}, {-1, excess(0, m)}},
                          terms.fan(converter.peak_target_mw, t, m));
  });
}

void add_market_energy(const AreaTerms& terms, const Converter& converter, Block power) {
  if (!converter.schedule_mw) return;
  const Market& market = terms.grid.market;
  const Fan& fan = terms.fan;
  for (int k = 0; k < most_binding_periods(market, fan.stages()); ++k) {
    const Period period = settlement_period(market, fan.now, fan.stages(), k);
    if (!period.binds) continue;
    const double due = due_mwh(converter, market, period, fan, terms.state);
    const int first = std::max(period.begin, 0);
    for (int m = 0; m < fan.scenarios(); ++m) {
      const int row = terms.builder.add_equation({converter, "market_energy", first, m}, {}, due);
      for (int t = first; t < std::min(period.end, fan.stages()); ++t)
        terms.builder.add_term(row, {stage_hours, power(t, m)});
    }
  }
}

}  // namespace

Block AreaTerms::add_variables(const Item& item, std::string_view what, int stages,
                               int first_stage) const {
  const Block block = builder.add_variables(item, what, stages, first_stage);
  builder.add_squares(grid.costs.regularization, block);
  return block;
}

Block AreaTerms::add_control(const Item& item, int quantity, double sign) const {
  const int index = item.first_quantity + quantity;
  const std::string what = grid.quantity_names[index].substr(item.id.size() + 1);
  const Block block = add_variables(item, what, fan.stages());
  quantities.push_back({index, block});
  for_each_node([&](int t, int m) { builder.add_term(balance(t, m), {sign, block(t, m)}); });
  for (int m = 1; m < fan.scenarios(); ++m)
    builder.add_equation({item, "common_" + what, 0, m}, {{1, block(0, m)}, {-1, block(0, 0)}}, 0);
  return block;
}

void add_terms(const AreaTerms& terms, const Area& area) {
  add_free_supply(terms, terms.add_control(area, Area::regen, 1), area.braking_mw, area.spill_cost);
}

void add_terms(const AreaTerms& terms, const Renewable& renewable) {
  add_free_supply(terms, terms.add_control(renewable, Renewable::power, 1), renewable.available_mw,
                  renewable.curtailment_cost);
}

void add_terms(const AreaTerms& terms, const Converter& converter) {
  const Fan& fan = terms.fan;
  ProgramBuilder& builder = terms.builder;
  const Block power = terms.add_control(converter, Converter::power, 1);
  const Block bought = terms.add_variables(converter, "import_mw", fan.stages());
  const Block sold = terms.add_variables(converter, "export_mw", fan.stages());
  terms.for_each_node([&](int t, int m) {
    const double on = fan(converter.committed, t, m);
    const double least = on * fan(converter.min_mw, t, m);
    builder.bound(power(t, m), least, on * fan(converter.max_mw, t, m));
    builder.bound(bought(t, m), 0);
    builder.bound(sold(t, m), 0, least < 0 ? infinity : 0);
    builder.add_cost(bought(t, m), terms.hours(m) * fan(converter.import_price, t, m));
    if (least < 0)
      builder.add_cost(sold(t, m), -terms.hours(m) * fan(converter.export_price, t, m));
    builder.add_equation({converter, "split", t, m},
                         {{1, power(t, m)}, {-1, bought(t, m)}, {1, sold(t, m)}}, 0);
  });
  add_ramps(terms, converter, power);
  add_peak(terms, converter, bought);
  add_market_energy(terms, converter, power);
}

/// Energy is named by the stage at whose end it holds, as in results; the measured one by −1.
void add_terms(const AreaTerms& terms, const Battery& battery) {
  const Fan& fan = terms.fan;
  ProgramBuilder& builder = terms.builder;
  const Block charge = terms.add_control(battery, Battery::charge, -1);
  const Block discharge = terms.add_control(battery, Battery::discharge, 1);
  const Block before = terms.add_variables(battery, "energy_mwh", fan.stages() + 1, -1);
  const Block after{before.first + 1, before.stages};
  terms.quantities.push_back({battery.first_quantity + Battery::energy, after});
  const double measured = terms.state(battery, Battery::stored);
  terms.for_each_node([&](int t, int m) {
    for (const int power : {charge(t, m), discharge(t, m)}) {
      builder.bound(power, 0, fan(battery.power_mw, t, m));
      builder.add_cost(power, terms.hours(m) * battery.throughput_cost);
    }
    if (t == 0) builder.bound(before(0, m), measured, measured);
    builder.bound(after(t, m), battery.min_mwh, battery.max_mwh);
    builder.add_equation({battery, "storage", t, m},
                         {{1, after(t, m)},
                          {-1, before(t, m)},
                          {-stage_hours * battery.charge_efficiency, charge(t, m)},
                          {stage_hours / battery.discharge_efficiency, discharge(t, m)}},
                         0);
    if (battery.setpoint_mwh) {
      builder.add_square(battery.tracking_weight * fan.probabilities[m], {{1, after(t, m)}},
                         fan(battery.setpoint_mwh, t, m));
    }
    if (battery.terminal_mwh && t + 1 == fan.stages()) {
      builder.add_row({battery, "terminal_energy", t, m}, fan(battery.terminal_mwh, t, m),
                      {{1, after(t, m)}}, infinity);
    }
  });
}

void add_terms(const AreaTerms& terms, const Plant& plant) {
  const Fan& fan = terms.fan;
  ProgramBuilder& builder = terms.builder;
  const Block made = terms.add_control(plant, Plant::generation, 1);
  const Block pumped = terms.add_control(plant, Plant::pumping, -1);
  terms.for_each_node([&](int t, int m) {
    builder.bound(made(t, m), 0, fan(plant.generation_max_mw, t, m));
    builder.bound(pumped(t, m), 0, fan(plant.pumping_max_mw, t, m));
    builder.add_cost(made(t, m), terms.hours(m) * fan(plant.generation_cost, t, m));
    builder.add_cost(pumped(t, m), terms.hours(m) * fan(plant.pumping_cost, t, m));
    builder.add_square(terms.hours(m) * fan(plant.quadratic_cost, t, m),
                       {{1, made(t, m)}, {-1, pumped(t, m)}});
  });
}

}  // namespace railwatt::paper
