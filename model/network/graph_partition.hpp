#pragma once

#include <vector>

#include "model/network/graph.hpp"

namespace railwatt {

struct WeightedGraph {
  std::vector<double> work;  ///< by node; positive
  std::vector<Edge> edges;
  std::vector<double> cut_costs;  ///< by edge; at least 1
};

/// The part of each node, such that the parts have about equal work and the cut edges cost little.
/// An edge that is very dear stays whole even if the work then becomes uneven. No part is empty,
/// so there are fewer than `parts` only if there are fewer nodes.
[[nodiscard]] std::vector<int> partition_graph(const WeightedGraph& graph, int parts);

}  // namespace railwatt
