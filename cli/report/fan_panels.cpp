#include "cli/report/formulas.hpp"
#include "cli/report/panels.hpp"

namespace railwatt::cli {

results::Json fan_panels(const TimeSeries& series, const Grid& grid) {
  results::Json json;
  const auto add = [&](const char* side, const char* label, const char* unit, const Formula& f) {
    results::Json& entry = json[side].emplace_back();
    entry["label"] = label;
    entry["unit"] = unit;
    entry["expected"] = series.curve(f);
    for (const double share : {0.0, 0.25, 0.75, 1.0})
      entry["quantiles"].push_back(series.quantile_curve(f, share));
  };
  add("inputs", "Train load", "MW", total(series, grid.areas, &Area::motoring_mw));
  add("inputs", "Braking power", "MW", total(series, grid.areas, &Area::braking_mw));
  if (!grid.renewables.empty()) {
    add("inputs", "Renewables available", "MW",
        total(series, grid.renewables, &Renewable::available_mw));
  }
  add("decisions", "Net import", "MW", total(series, grid.converters, Converter::power));
  if (!grid.plants.empty())
    add("decisions", "Plant generation", "MW", total(series, grid.plants, Plant::generation));
  if (!grid.batteries.empty())
    add("decisions", "Battery energy", "MWh", total(series, grid.batteries, Battery::energy));
  if (!grid.balance_groups.empty()) {
    add("decisions", "Imbalance", "MW",
        total(series, grid.balance_groups, BalanceGroup::imbalance));
  }
  return json;
}

}  // namespace railwatt::cli
