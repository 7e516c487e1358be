#pragma once

#include <vector>

#include "engine/admm/kernel/kernel.hpp"

namespace railwatt::engine {

struct TileKernel {
  linalg::Tile tile;
  Kernel kernel;
};

/// Cuts the lanes into tiles. The cut depends on the problem and the processor, and never on the
/// number of threads. A problem of one lane has only double precision, which is no slower.
[[nodiscard]] std::vector<TileKernel> cut_into_tiles(const Problem& problem,
                                                     linalg::Precision precision);

}  // namespace railwatt::engine
