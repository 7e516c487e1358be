#pragma once

#include <vector>

#include "model/grid/grid.hpp"

namespace railwatt {

/// Which of this process's blocks holds each area.
struct Partition {
  /// One block for the whole grid.
  [[nodiscard]] static Partition whole(const Grid& grid);
  /// A block for each of the areas that fall to `process`.
  [[nodiscard]] static Partition by_area(const Grid& grid, int process = 0, int processes = 1);

  int blocks = 0;
  std::vector<int> block_of;  ///< -1 for the areas of other processes
  std::vector<int> process_of;

  [[nodiscard]] bool holds(int area) const { return block_of[area] >= 0; }
  [[nodiscard]] bool separates(const Line& line) const {
    return block_of[line.from] != block_of[line.to];
  }
};

}  // namespace railwatt
