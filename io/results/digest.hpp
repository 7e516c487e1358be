#pragma once

#include <span>
#include <vector>

#include "model/control/closed_loop.hpp"

namespace railwatt::results {

/// What the screening of contingencies has found.
struct SecurityDigest {
  double n1_loading = 0;  ///< the highest, which `line` has at `time`
  std::string_view line;
  Time time{};
  std::vector<std::string_view> splitting;  ///< the lines whose loss would at times split the grid
};

/// The outcomes of all steps of a run, taken together.
struct RunDigest {
  Status status = Status::optimal;  ///< the worst of any step
  long iterations = 0;
  double solve_seconds = 0;
  double battery_start_mwh = 0;  ///< in all batteries
  double battery_end_mwh = 0;
  /// One for each constraint, item and time: the applied one, else the largest that was foreseen.
  std::vector<Relaxation> relaxed;
  SecurityDigest security;
  Time end{};  ///< of the last step
};

[[nodiscard]] RunDigest digest(const Grid& grid, const Run& run);

/// A change of a balance group's position, decided just before a gate closed.
struct Trade {
  Time time{};
  std::string_view group;
  Time period{};   ///< its beginning
  double mwh = 0;  ///< positive when bought
};

[[nodiscard]] std::vector<Trade> trades_of(const Grid& grid, std::span<const Step> steps);

/// A plan's expected values over its horizon.
struct PlanDigest {
  double motoring_mwh = 0;
  double unserved_mwh = 0;
  double loss_mwh = 0;
  SecurityDigest security;  ///< over all scenarios
  Recovery total_recovery;
  std::vector<Recovery> recovery;  ///< by area
};

[[nodiscard]] PlanDigest digest(const Grid& grid, const Fan& fan, const Plan& plan);

}  // namespace railwatt::results
