#include "linalg/lanes.hpp"

#include <doctest/doctest.h>

#include <algorithm>

namespace railwatt::linalg {
namespace {

TEST_CASE("several lanes are padded to whole cache lines, and one is not") {
  CHECK(LaneLayout(1).stride == 1);
  CHECK(LaneLayout(2).stride == 8);
  CHECK(LaneLayout(16).stride == 16);
  CHECK(LaneLayout(20).stride == 24);
}

TEST_CASE("lanes lie side by side, and spare ones repeat the last") {
  LaneArray array(2, LaneLayout(3));
  for (int index = 0; index < 2; ++index) {
    for (int lane = 0; lane < 3; ++lane) array(index, lane) = 10 * index + lane;
  }
  array.pad();
  CHECK(std::ranges::equal(array.all(),
                           std::vector{0, 1, 2, 2, 2, 2, 2, 2, 10, 11, 12, 12, 12, 12, 12, 12}));
}

}  // namespace
}  // namespace railwatt::linalg
