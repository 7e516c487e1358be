#pragma once

#include <iosfwd>
#include <span>

#include "io/results/provenance.hpp"
#include "io/results/result_folder.hpp"
#include "model/control/closed_loop.hpp"
#include "model/control/day_ahead.hpp"

namespace railwatt::results {

void write_plan_csv(std::ostream& out, const Case& study, const Fan& fan, const Plan& plan);

/// The uncertain inputs of a fan, as a scenario file that gives the same fan again.
void write_scenarios_csv(std::ostream& out, const Case& study, const Fan& fan);

/// These two end in a column `forecast` where the run was not causal.
void write_dispatch_csv(std::ostream& out, const Provenance& origin, std::span<const Step> steps);
void write_steps_csv(std::ostream& out, const Provenance& origin, std::span<const Step> steps);

/// Writes trades.csv, with the trades that these steps have decided, if any balance group may
/// trade.
void write_trades_csv(ResultFolder& folder, const Case& study, std::span<const Step> steps);

void write_day_ahead_csv(std::ostream& out, const DayAhead& plan, const TimeZone& zone);

}  // namespace railwatt::results
