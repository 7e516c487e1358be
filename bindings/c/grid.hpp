#pragma once

#include <railwatt/railwatt.h>

#include "model/grid/grid.hpp"

/// A grid while it is being described. A required number is `unknown` until it is set.
struct railwatt_grid : railwatt::Grid {
  int zones = 0;  ///< as in SolverOptions; the public settings have no room for it
};

namespace railwatt::c {

/// Throws InputError unless a controller of these sizes can be made for the grid.
void require_complete(const Grid& grid, int stages, int scenarios);

}  // namespace railwatt::c
