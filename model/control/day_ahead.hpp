#pragma once

#include <string>
#include <vector>

#include "model/case.hpp"
#include "model/solve/options.hpp"
#include "model/solve/plan.hpp"

namespace railwatt {

/// A plan for the intraday layer to follow: a table with a row for each quarter-hour.
struct DayAhead {
  struct Column {
    std::string name;  ///< <id>.<key>, after the key of a case that it can serve as it is
    std::vector<double> values;
  };

  Time first{};  ///< of row 0: the beginning of the settlement period that holds the case's start
  int rows = 0;
  /// Converters have schedule_mw and peak_target_mw, batteries setpoint_mwh (the energy at the
  /// row's time), and plants generation_schedule_mw and pumping_schedule_mw.
  std::vector<Column> columns;
  Outcome outcome;  ///< refers to the case's ids
  std::vector<std::string> warnings;

  [[nodiscard]] Time time(int row) const { return first + row * stage_length; }
};

/// One deterministic solve over the case's steps and its last horizon, as far as the data reach.
/// It works from the forecasts, and reads none of the series that it plans. Gate closure and
/// tracking are left out; commitment and terminal energy are as given. The whole import peak is
/// charged, at the case's peak price for each horizon that the plan spans, and becomes the target.
[[nodiscard]] DayAhead plan_day_ahead(const Case& study, const SolverOptions& options);

}  // namespace railwatt
