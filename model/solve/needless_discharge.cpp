#include "model/solve/needless_discharge.hpp"

namespace railwatt {

bool idle_needless_discharge(const StepData& step, const Plan& plan, double noise_mw,
                             std::vector<int>& idle) {
  constexpr double negligible_eur_mwh = 0.1;
  const Grid& grid = step.grid;
  const ScenarioNode at = step.at(0);
  double unused_mw = noise_mw;
  for (const Area& area : grid.areas)
    unused_mw += at(area.braking_mw) - plan(area, Area::regen, at);
  for (const Renewable& unit : grid.renewables)
    unused_mw += at(unit.available_mw) - plan(unit, Renewable::power, at);

  const std::size_t before = idle.size();
  for (const Battery& battery : grid.batteries) {
    const double mw = plan(battery, Battery::discharge, at);
    const bool is_tie =
        std::abs(plan(grid.areas[battery.area], Area::price, at)) < negligible_eur_mwh &&
        plan(battery, Battery::marginal_value, at) > -negligible_eur_mwh;
    if (!is_tie || mw <= noise_mw || mw > unused_mw) continue;
    unused_mw -= mw;
    idle.push_back(battery.first_quantity + Battery::discharge);
  }
  return idle.size() > before;
}

}  // namespace railwatt
