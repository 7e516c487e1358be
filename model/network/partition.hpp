#pragma once

#include <vector>

#include "model/grid/grid.hpp"

namespace railwatt {

/// The zone of each area, counted from 0. With a `count`, the areas are grouped into that many
/// zones, or one for each area if there are fewer. With 0, the zones are those that the case names.
/// If it names none, their number suits the size of the grid and is a multiple of `processes`.
[[nodiscard]] std::vector<int> find_zones(const Grid& grid, int count = 0, int processes = 1);

/// Throws InputError if the case assigns an area to a process that does not run.
void require_processes(const Grid& grid, int processes);

/// Which of this process's blocks holds each area.
struct Partition {
  /// One block for the whole grid.
  [[nodiscard]] static Partition whole(const Grid& grid);
  /// A block for each of the find_zones() that fall to `process`. An area that the case assigns to
  /// a process takes its zone along, but for those areas that are assigned to another. A single
  /// process ignores the assignments.
  [[nodiscard]] static Partition by_zone(const Grid& grid, int zones = 0, int process = 0,
                                         int processes = 1);

  int blocks = 0;
  std::vector<int> block_of;  ///< -1 for the areas of other processes
  std::vector<int> process_of;
  /// The same in all processes: two areas have one number if and only if they share a block.
  std::vector<int> zone_of;

  [[nodiscard]] bool holds(int area) const { return block_of[area] >= 0; }
  [[nodiscard]] bool separates(const Line& line) const {
    return block_of[line.from] != block_of[line.to];
  }
};

}  // namespace railwatt
