#pragma once

#include <vector>

#include "model/grid/grid.hpp"

namespace railwatt {

/// The process of each area. Areas that the case assigns keep theirs; the others are spread so
/// that work is even and few lines are cut. A single process ignores the case's assignments.
/// Throws InputError for a process that does not exist.
[[nodiscard]] std::vector<int> assign_processes(const Grid& grid, int processes);

}  // namespace railwatt
