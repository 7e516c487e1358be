#pragma once

#include <cstddef>

#include "model/grid/grid.hpp"
#include "model/solve/options.hpp"

namespace railwatt {

/// A bound on the heap that a Controller of the method `areas` or `central` takes at any moment,
/// together with a Fan, a copy of the grid and a saved warm start. The grid must be valid.
[[nodiscard]] std::size_t controller_bytes(const Grid& grid, int stages, int scenarios,
                                           const SolverOptions& options);

}  // namespace railwatt
