#pragma once

#include <railwatt/railwatt.h>

#include <optional>
#include <vector>

#include "model/control/controller.hpp"

/// A Controller with everything that it refers to, and that a step would otherwise allocate.
struct railwatt_controller {
  railwatt_controller(railwatt::Grid complete_grid, int stages, int scenarios,
                      const railwatt::SolverOptions& options);
  railwatt_controller(const railwatt_controller&) = delete;
  railwatt_controller& operator=(const railwatt_controller&) = delete;

  const railwatt::Grid grid;
  const railwatt::TimeZone zone;
  railwatt::Fan fan;
  railwatt::State state;
  railwatt::State after_gap;   ///< the state on its way over skipped instants
  std::vector<bool> measured;  ///< for each state: whether it was set after the last step
  std::optional<railwatt::Time> last_step;
  railwatt::Controller solver;
  const railwatt::Plan* plan = nullptr;  ///< of the last step
  std::vector<double> warm_start;        ///< on its way to or from a snapshot
};
