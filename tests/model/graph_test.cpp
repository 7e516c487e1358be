#include "model/network/graph.hpp"

#include <doctest/doctest.h>

namespace railwatt::test {
namespace {

TEST_CASE("the cycles of a lattice are closed, short and as many as Euler's formula gives") {
  constexpr int side = 6;
  std::vector<Edge> edges;
  for (int node = 0; node < side * side; ++node) {
    if (node % side > 0) edges.push_back({node, node - 1});
    if (node >= side) edges.push_back({node - side, node});
  }
  const std::vector<Cycle> cycles = cycle_basis(side * side, edges);
  CHECK(cycles.size() == (side - 1) * (side - 1));
  for (const Cycle& cycle : cycles) {
    std::vector<int> inflow(side * side);
    for (const auto [edge, sign] : cycle) {
      inflow[edges[edge].from] -= sign;
      inflow[edges[edge].to] += sign;
    }
    CHECK(inflow == std::vector(side * side, 0));
    CHECK(cycle.size() == 4);
  }
}

}  // namespace
}  // namespace railwatt::test
