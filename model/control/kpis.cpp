#include "model/control/kpis.hpp"

#include <algorithm>

namespace railwatt {

Kpis::Kpis(const Grid& grid) : totals(grid.total_names.size()) {
  for_each_kind(grid, [&]<class Kind>(const std::vector<Kind>& /*items*/) {
    for (const TotalSpec& total : Kind::totals) {
      if (total.grid_wide && std::ranges::count(sums, total.name, &Sum::name) == 0)
        sums.push_back({total.name});
    }
  });
}

void Kpis::add(const StepData& step, const Plan& plan) {
  ++steps;
  if (plan.outcome.status == Status::relaxed) ++relaxed_steps;
  if (plan.outcome.status == Status::stopped) ++stopped_steps;

  CostByPart paid = plan.outcome.first_stage_cost;
  paid[CostPart::tracking] = 0;
  if (step.grid.network.supplies_losses) paid[CostPart::losses] = 0;  // they are bought as power
  paid[CostPart::stored] = 0;  // each store counts the value of its rise over the whole run
  for (std::size_t part = 0; part < paid.eur.size(); ++part) costs.eur[part] += paid.eur[part];
  for_each_item(step.grid, [&](const auto& item) { item.count(step, plan, *this); });
}

double Kpis::sum(std::string_view name) const {
  const auto found = std::ranges::find(sums, name, &Sum::name);
  return found == sums.end() ? 0 : found->value;
}

void Kpis::add_to_sum(std::string_view name, double value) {
  const auto found = std::ranges::find(sums, name, &Sum::name);
  if (found != sums.end()) found->value += value;
}

Recovery recovery_of(const Kpis& kpis) {
  return {kpis.sum(Area::totals[Area::regen_available].name),
          kpis.sum(Area::totals[Area::regen_recovered].name)};
}

}  // namespace railwatt
