#include "model/network/partition.hpp"

#include "model/network/assignment.hpp"

namespace railwatt {

Partition Partition::whole(const Grid& grid) {
  const std::vector<int> zeros(grid.areas.size());
  return {.blocks = 1, .block_of = zeros, .process_of = zeros};
}

Partition Partition::by_area(const Grid& grid, int process, int processes) {
  Partition partition{.process_of = assign_processes(grid, processes)};
  for (const int holder : partition.process_of) {
    partition.block_of.push_back(holder == process ? partition.blocks++ : -1);
  }
  return partition;
}

}  // namespace railwatt
