#include "model/control/real_time_water.hpp"

#include <algorithm>

namespace railwatt {
namespace {

/// What it could release beyond the plan in the first stage.
double spare_mw(const Reservoir& reservoir, const StepData& step, const Plan& plan) {
  const double floor_mwh =
      reservoir.reach_mwh(step, step.state(reservoir, Reservoir::stored)).lower;
  return std::max(plan(reservoir, Reservoir::energy, 0, 0) - floor_mwh, 0.0) / stage_hours;
}

void release_more(const Reservoir& reservoir, const Grid& grid, double mw, Plan& record) {
  record(reservoir, Reservoir::release, 0, 0) += mw;
  record(reservoir, Reservoir::energy, 0, 0) -= stage_hours * mw;
  if (reservoir.below < 0) return;
  record(grid.reservoirs[reservoir.below], Reservoir::energy, 0, 0) +=
      stage_hours * reservoir.downstream_factor * mw;
}

}  // namespace

double share_of_headroom(const Reservoir& reservoir, const StepData& step, const Plan& plan) {
  double headroom_mw = 0;
  for (const int position : reservoir.plants) {
    const Plant& plant = step.grid.plants[position];
    headroom_mw += plant.range_mw(step.at(0)).upper - plant.injection_limits(step, plan).planned_mw;
  }
  const double water_mw = spare_mw(reservoir, step, plan) + plan(reservoir, Reservoir::spill, 0, 0);
  return headroom_mw > water_mw ? water_mw / headroom_mw : 1;
}

/// Water that the plants do not draw is kept. It is spilled instead where the plan spilled anyway,
/// where there is no room for it, and where the reservoir below cannot do without it.
void follow_real_generation(const StepData& step, Plan& record) {
  const Grid& grid = step.grid;
  const auto undrawn_mw = [&](const Reservoir& reservoir) {
    return record(reservoir, Reservoir::release, 0, 0) - reservoir.drawn_mw(grid, record, 0, 0);
  };
  for (const Reservoir& reservoir : grid.reservoirs)
    release_more(reservoir, grid, std::max(-undrawn_mw(reservoir), 0.0), record);
  for (const Reservoir& reservoir : grid.reservoirs) {
    if (record(reservoir, Reservoir::spill, 0, 0) > Reservoir::least_spill_mw) continue;
    const double room_mwh = reservoir.max_mwh - record(reservoir, Reservoir::energy, 0, 0);
    double kept_mw = std::min(undrawn_mw(reservoir), room_mwh / stage_hours);
    if (reservoir.below >= 0 && reservoir.downstream_factor > 0) {
      const Reservoir& lower = grid.reservoirs[reservoir.below];
      kept_mw = std::min(kept_mw, spare_mw(lower, step, record) / reservoir.downstream_factor);
    }
    release_more(reservoir, grid, -std::max(kept_mw, 0.0), record);
  }
  for (const Reservoir& reservoir : grid.reservoirs) {
    const Bounds reach = reservoir.reach_mwh(step, step.state(reservoir, Reservoir::stored));
    double& energy_mwh = record(reservoir, Reservoir::energy, 0, 0);
    energy_mwh = std::min(energy_mwh, reach.upper);
  }
  record.outcome.status = Status::optimal;  // or follow_injections would take no notice of spill
  for_each_item(grid, [&](const auto& item) { item.follow_injections(step, record); });
}

}  // namespace railwatt
