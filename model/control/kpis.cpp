#include "model/control/kpis.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt {

Kpis::Kpis(const Grid& grid)
    : recovery(grid.areas.size()),
      peak_import_mw(grid.converters.size()),
      line_utilisation(grid.lines.size()) {}

void Kpis::add(const Grid& grid, const Fan& fan, const Plan& plan) {
  ++steps;
  if (plan.outcome.status == Status::relaxed) ++relaxed_steps;
  if (plan.outcome.status == Status::stopped) ++stopped_steps;

  const ScenarioNode applied(grid, fan, 0, 0);
  for_each_asset(grid, [&](const auto& asset) { asset.count(applied, plan, *this); });
  for (std::size_t k = 0; k < grid.converters.size(); ++k) {
    peak_import_mw[k] =
        std::max(peak_import_mw[k], plan(grid.converters[k], Converter::power, applied));
  }
  for (std::size_t k = 0; k < grid.lines.size(); ++k) {
    const Line& line = grid.lines[k];
    line_utilisation[k] =
        std::max(line_utilisation[k], std::abs(plan(line, Line::flow, applied)) / line.limit_mw);
  }
}

Recovery Kpis::total_recovery() const {
  Recovery total;
  for (const Recovery& area : recovery) {
    total.available_mwh += area.available_mwh;
    total.recovered_mwh += area.recovered_mwh;
  }
  return total;
}

}  // namespace railwatt
