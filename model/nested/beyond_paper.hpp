#pragma once

#include "model/grid/grid.hpp"

namespace railwatt::paper {

/// Throws InputError that names whatever the grid has beyond the paper's model.
void require_paper_model(const Grid& grid);

}  // namespace railwatt::paper
