#pragma once

#include <string>
#include <vector>

#include "model/case.hpp"
#include "model/control/day_ahead_table.hpp"
#include "model/solve/options.hpp"
#include "model/solve/plan.hpp"

namespace railwatt {

/// A plan for the intraday layer to follow: a table with a row for each quarter-hour.
struct DayAhead {
  Time first{};  ///< of row 0: the beginning of the settlement period that holds the case's start
  DayAheadTable table;
  Outcome outcome;  ///< refers to the case's ids
  std::vector<std::string> warnings;

  [[nodiscard]] Time time(int row) const { return first + row * stage_length; }
};

/// One deterministic solve over the case's steps and its last horizon, as far as the data reach.
/// It works from the forecasts, and without the keys that are Planned::afresh. Gate closure is left
/// out. A converter without a peak target has its whole import peak charged.
[[nodiscard]] DayAhead plan_day_ahead(const Case& study, const SolverOptions& options);

}  // namespace railwatt
