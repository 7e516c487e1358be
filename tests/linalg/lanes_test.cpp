#include "linalg/lanes.hpp"

#include <doctest/doctest.h>

#include <algorithm>

namespace railwatt::linalg {
namespace {

TEST_CASE("few lanes take a narrow register") {
  CHECK(LaneLayout(1, Isa::avx512).width == 1);
  CHECK(LaneLayout(2, Isa::avx512).width == 2);
  CHECK(LaneLayout(3, Isa::avx512).width == 4);
  CHECK(LaneLayout(20, Isa::avx512).tiles == 3);
  CHECK(LaneLayout(20, Isa::avx2).tiles == 5);
  CHECK(LaneLayout(21, Isa::portable).tiles == 11);
}

TEST_CASE("lanes lie side by side in their tile, and spare ones repeat the last") {
  LaneArray array(2, LaneLayout(3, Isa::portable));
  for (int index = 0; index < 2; ++index) {
    for (int lane = 0; lane < 3; ++lane) array(index, lane) = 10 * index + lane;
  }
  array.pad();
  CHECK(std::ranges::equal(array.all(), std::vector{0, 1, 10, 11, 2, 2, 12, 12}));
}

}  // namespace
}  // namespace railwatt::linalg
