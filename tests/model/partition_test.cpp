#include "model/network/partition.hpp"

#include <set>

#include "model/error.hpp"
#include "tests/model/workbench.hpp"

namespace railwatt::test {
namespace {

struct Topologies : Workbench {
  void chain(int areas) {
    for (int k = 0; k < areas; ++k) area({0});
    for (int k = 1; k < areas; ++k) line(k - 1, k, 100);
  }

  /// The lines whose ends are in different parts.
  [[nodiscard]] std::vector<int> cut(const std::vector<int>& part_of) const {
    std::vector<int> lines;
    for (int k = 0; k < std::ssize(grid.lines); ++k) {
      if (part_of[grid.lines[k].from] != part_of[grid.lines[k].to]) lines.push_back(k);
    }
    return lines;
  }
};

TEST_CASE_FIXTURE(Topologies, "zones: a chain is cut into runs of even work") {
  chain(9);
  CHECK(cut(find_zones(grid, 3)) == std::vector{2, 5});
  CHECK(cut(find_zones(grid)).empty());
  CHECK(cut(Partition::by_zone(grid, 0, 0, 3).process_of) == std::vector{2, 5});
  CHECK(cut(Partition::by_zone(grid, 9, 0, 3).process_of) == std::vector{2, 5});
}

TEST_CASE_FIXTURE(Topologies, "zones: there are as many as asked for, with or without lines") {
  chain(7);
  for (int k = 0; k < 6; ++k) area({0});
  for (int count = 1; count < 16; ++count) {
    const std::vector<int> zones = find_zones(grid, count);
    CHECK(std::ssize(std::set(zones.begin(), zones.end())) == std::min(count, 13));
    CHECK(std::ranges::max(zones) == std::min(count, 13) - 1);
  }
}

TEST_CASE_FIXTURE(Topologies, "zones: a lattice is halved straight across") {
  constexpr int width = 10;
  for (int k = 0; k < 4 * width; ++k) {
    area({0});
    if (k % width > 0) line(k - 1, k, 100);
    if (k >= width) line(k - width, k, 100);
  }
  const std::vector<int> zones = find_zones(grid, 2);
  CHECK(cut(zones).size() == 4);
  CHECK(std::ranges::count(zones, 0) == 2 * width);
}

TEST_CASE_FIXTURE(Topologies, "zones: very short lines stay whole, even if the work is uneven") {
  for (int k = 0; k < 12; ++k) area({0});
  for (int k = 0; k < 12; ++k) line(k, (k + 1) % 12, 100, k < 4 ? 1e3 : 1e8);
  CHECK(cut(find_zones(grid, 2)) == std::vector{0, 3});
}

TEST_CASE_FIXTURE(Topologies, "zones: an area without a name follows its shortest line") {
  for (int k = 0; k < 5; ++k) area({0});
  line(0, 1, 100, 500);
  line(1, 2, 100, 3000);
  line(2, 3, 100, 1000);
  grid.areas[0].zone = "west";
  grid.areas[3].zone = "east";
  CHECK(find_zones(grid) == std::vector{0, 1, 1, 1, 2});
  CHECK(find_zones(grid, 1) == std::vector(5, 0));
}

TEST_CASE_FIXTURE(Topologies, "zones: an area that is assigned to a process takes its zone along") {
  chain(6);
  for (Area& each : grid.areas) each.zone = each.area < 3 ? "west" : "east";
  grid.areas[0].process = 1;
  grid.areas[3].process = 0;
  grid.areas[5].process = 1;
  const Partition second = Partition::by_zone(grid, 0, 1, 2);
  CHECK(second.process_of == std::vector{1, 1, 1, 0, 0, 1});
  CHECK(second.block_of == std::vector{0, 0, 0, -1, -1, 1});
  CHECK(Partition::by_zone(grid).blocks == 2);
  grid.areas[5].process = 2;
  CHECK_THROWS_AS(static_cast<void>(Partition::by_zone(grid, 0, 0, 2)), InputError);
}

}  // namespace
}  // namespace railwatt::test
