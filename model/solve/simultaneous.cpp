#include "model/solve/simultaneous.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace railwatt {
namespace {

/// Less than the accuracy that `optimal` promises is noise.
constexpr double least_simultaneous_mw = 0.01;

struct SimultaneousUse {
  double mw = 0;
  int stage = 0;
};

SimultaneousUse largest_use(const Battery& battery, const Plan& plan) {
  SimultaneousUse most;
  for (int t = 0; t < plan.stages; ++t) {
    for (int m = 0; m < plan.scenarios; ++m) {
      const double mw = battery.simultaneous_mw(plan, t, m);
      if (mw > most.mw) most = {mw, t};
    }
  }
  return most;
}

}  // namespace

double most_simultaneous_mw(const Grid& grid, const Plan& plan) {
  double most = 0;
  for (const Battery& battery : grid.batteries)
    most = std::max(most, largest_use(battery, plan).mw);
  return most;
}

std::vector<std::string> simultaneous_warnings(const Grid& grid, const Fan& fan, const Plan& plan,
                                               const TimeZone& zone) {
  std::vector<std::string> warnings;
  for (const Battery& battery : grid.batteries) {
    const auto [mw, stage] = largest_use(battery, plan);
    if (mw <= least_simultaneous_mw) continue;
    warnings.push_back(fmt::format(
        "battery \"{}\" charges and discharges simultaneously in this plan, by up to {:.2f} MW at "
        "{}; run and step never apply that",
        battery.id, mw, zone.readable(fan.time(stage))));
  }
  return warnings;
}

bool idle_wasteful_batteries(const Grid& grid, const Plan& plan, double harmless_mwh,
                             std::vector<int>& idle) {
  const std::size_t before = idle.size();
  for (const Battery& battery : grid.batteries) {
    const double both = battery.simultaneous_mw(plan, 0, 0);
    if (-battery.gain_mwh(both, both) <= harmless_mwh) continue;
    const bool mostly_discharges = plan(battery, Battery::discharge, 0, 0) > both;
    idle.push_back(battery.first_quantity +
                   (mostly_discharges ? Battery::charge : Battery::discharge));
  }
  return idle.size() > before;
}

}  // namespace railwatt
