#pragma once

#include <span>
#include <vector>

namespace railwatt {

struct Edge {
  int from = 0;
  int to = 0;
};

/// An edge as part of a path; `sign` is +1 if the path runs from its `from` to its `to`.
struct Leg {
  int edge = 0;
  int sign = 1;
};

using Cycle = std::vector<Leg>;

/// A basis of the graph's cycles, of short ones, since each becomes a row. Parallel edges count.
[[nodiscard]] std::vector<Cycle> cycle_basis(int nodes, std::span<const Edge> edges);

/// For each edge, whether any cycle holds it.
[[nodiscard]] std::vector<bool> edges_on_cycles(int nodes, std::span<const Edge> edges);

}  // namespace railwatt
