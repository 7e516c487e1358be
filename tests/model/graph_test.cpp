#include "model/network/graph.hpp"

#include "model/error.hpp"
#include "model/network/assignment.hpp"
#include "tests/model/workbench.hpp"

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

TEST_CASE_FIXTURE(Workbench, "a chain is cut into runs of even work, unless the case says where") {
  for (int k = 0; k < 9; ++k) area({0});
  for (int k = 1; k < 9; ++k) line(k - 1, k, 100);
  CHECK(assign_processes(grid, 3) == std::vector{2, 2, 2, 1, 1, 1, 0, 0, 0});
  grid.areas[8].process = 2;
  CHECK(assign_processes(grid, 3)[8] == 2);
  CHECK_THROWS_AS(static_cast<void>(assign_processes(grid, 2)), InputError);
}

}  // namespace
}  // namespace railwatt::test
