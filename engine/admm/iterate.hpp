#pragma once

#include <vector>

#include "linalg/lanes.hpp"

namespace railwatt::engine {

/// One block's point at the last test. The next run starts from `z`, `multipliers` and `weights`,
/// which the caller may change in between.
struct Iterate {
  /// Within its bounds, and equal where columns are common or tied. It meets A z = b in the limit.
  linalg::LaneArray z;
  /// By column: its slope, plus the pull of its other copies.
  linalg::LaneArray multipliers;
  /// By column, relative to ColumnTraits::weight.
  std::vector<double> relative_rho;
  /// By row. In the limit  P z + multipliers + A'y = 0.
  linalg::LaneArray y;
  /// By column: a subgradient of φ and the bounds at z. Like z, it is equal in all copies.
  linalg::LaneArray slopes;
};

}  // namespace railwatt::engine
