#pragma once

#include <vector>

#include "linalg/lanes.hpp"

namespace railwatt::engine {

/// One block's point at the last test. The next run starts from `z`, `multipliers` and
/// `relative_rho`, which the caller may change in between.
struct Iterate {
  /// Within its bounds, and equal in all copies of a column. It meets A z = b in the limit.
  linalg::LaneArray z;
  /// By column: its slope, plus the pull of its other copies.
  linalg::LaneArray multipliers;
  /// By column: its rho over ColumnTraits::rho and the overall rho.
  std::vector<double> relative_rho;
  /// By row. In the limit  P z + multipliers + A'y = 0.
  linalg::LaneArray y;
};

}  // namespace railwatt::engine
