#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"
#include "model/control/kpis.hpp"
#include "model/scenarios/forecaster.hpp"
#include "model/solve/options.hpp"

namespace railwatt {

/// One applied quarter-hour.
struct Step {
  Time time{};
  std::vector<double> applied;  ///< each of Grid::quantity_names
  /// Of the relaxations that are only foreseen it keeps the largest for each item and constraint.
  Outcome outcome;
};

/// The first stage of a plan, to keep.
[[nodiscard]] Step first_step(const Fan& fan, const Plan& plan);

struct Run {
  std::vector<Step> steps;
  Kpis kpis;
  std::optional<double> coverage_80;  ///< see Coverage
  std::vector<std::string> warnings;
};

/// Dispatches every instant of the case in turn, and calls `on_step` after each.
/// The result refers to the case's ids. To end a run early, throw from `on_step`.
[[nodiscard]] Run run_closed_loop(const Case& study, const SolverOptions& options,
                                  Foresight foresight = Foresight::scenarios,
                                  const std::function<void(const Step&)>& on_step = {});

}  // namespace railwatt
