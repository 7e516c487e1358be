#pragma once

#include <railwatt/railwatt.h>

#include "model/grid/grid.hpp"

/// A grid while it is being described. A required number is `unknown` until it is set.
struct railwatt_grid : railwatt::Grid {
  // As in SolverOptions; the public settings have no room for them.
  int zones = 0;
  std::optional<int> security_capacity;
};

namespace railwatt::c {

/// The grid as a controller needs it. Throws InputError unless one of these sizes can be made.
[[nodiscard]] Grid completed(Grid grid, int stages, int scenarios);

}  // namespace railwatt::c
