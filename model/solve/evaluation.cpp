#include "model/solve/evaluation.hpp"

namespace railwatt {
namespace {

double simultaneous_mw(const Grid& grid, const Plan& plan) {
  double most = 0;
  for (const Battery& battery : grid.batteries) {
    for (int t = 0; t < plan.stages; ++t) {
      for (int m = 0; m < plan.scenarios; ++m) {
        most = std::max(most, std::min(plan(battery, Battery::charge, t, m),
                                       plan(battery, Battery::discharge, t, m)));
      }
    }
  }
  return most;
}

template <class Kind>
concept Audited = requires(const Kind& item, const StepData& instant, const Plan& plan,
                           Audit& audit) { item.audit(instant, plan, audit); };

}  // namespace

std::size_t most_relaxations(const Grid& grid, int stages) {
  constexpr std::size_t constraints_per_item = 2;
  std::size_t items = 0;
  for_each_asset(grid, [&]<class Kind>(const Kind&) { items += Audited<Kind> ? 1 : 0; });
  return items * constraints_per_item * (stages + 1);
}

void evaluate_plan(const StepData& instant, bool converged, double accuracy, Plan& plan) {
  Outcome& outcome = plan.outcome;
  outcome.objective = {};
  for_each_item(instant.grid,
                [&](const auto& item) { item.add_costs(instant, plan, outcome.objective); });
  outcome.simultaneous_mw = simultaneous_mw(instant.grid, plan);
  outcome.relaxed.clear();
  Audit audit(instant.fan, accuracy, !converged, outcome.relaxed);
  for_each_asset(instant.grid, [&]<class Kind>(const Kind& asset) {
    if constexpr (Audited<Kind>) asset.audit(instant, plan, audit);
  });
  outcome.status = !converged                ? Status::stopped
                   : outcome.relaxed.empty() ? Status::optimal
                                             : Status::relaxed;
}

}  // namespace railwatt
