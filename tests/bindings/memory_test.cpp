// The memory that is announced, against the allocator's own figure.

#include <doctest/doctest.h>

#include <random>

#include "tests/bindings/device.hpp"
#include "tests/bindings/heap.hpp"

namespace railwatt::test {
namespace {

void check_bound(const GridHandle& grid, const Shape& shape) {
  for (const int method : {RAILWATT_METHOD_AREAS, RAILWATT_METHOD_CENTRAL}) {
    railwatt_settings settings = railwatt_default_settings();
    settings.method = method;
    std::size_t bound = 0;
    check(railwatt_controller_memory(grid.get(), shape.stages, shape.scenarios, &settings, &bound));

    const HeapWatch watch;
    const auto controller = new_controller(grid.get(), shape.stages, shape.scenarios, &settings);
    const std::size_t peak = watch.peak_bytes();
    INFO(shape.areas, " x ", shape.stages, " x ", shape.scenarios, ", method ", method);
    CHECK(peak <= bound);
    CHECK(bound <= 2 * peak + 100'000);
  }
}

TEST_CASE("the announced memory covers long, wide and densely meshed problems") {
  for (const Shape& shape : {Shape{1, 1, 1}, Shape{1, 384, 1}, Shape{1, 1, 2000}, Shape{2, 4, 65},
                             Shape{12, 16, 20, 3}, Shape{12, 2, 1, 60}, Shape{40, 4, 2, 80}}) {
    check_bound(ring_grid(shape), shape);
  }
}

TEST_CASE("the announced memory covers grids without assets, and with long ids") {
  const GridHandle grid = new_grid();
  const auto id = [](char kind, int k) { return std::string(190, kind) + std::to_string(k); };
  for (int k = 0; k < 33; ++k) {
    check(railwatt_grid_add_area(grid.get(), id('a', k).c_str()));
    if (k == 0) continue;
    check(railwatt_grid_add_line(grid.get(), id('l', k).c_str(), id('a', 0).c_str(),
                                 id('a', k).c_str()));
    set(grid.get(), id('l', k), {{"susceptance_mw_per_rad", 900}, {"limit_mw", 60}});
  }
  check_bound(grid, {33, 1, 1});
  check_bound(grid, {33, 9, 17});
}

TEST_CASE("the announced memory covers seeded mixtures of the model's features") {
  std::mt19937 random(8);  // NOLINT(bugprone-random-generator-seed): the test must repeat
  const auto up_to = [&](int most) { return 1 + static_cast<int>(random() % most); };
  for (int round = 0; round < 16; ++round) {
    const Shape shape{1 + up_to(7), up_to(24), up_to(18), up_to(6) - 1};
    const GridHandle grid = ring_grid(shape);
    if (round % 2 == 1) set(grid.get(), "costs", {{"regularization", 0.01}});
    if (round % 4 >= 2) set(grid.get(), "network", {{"loss_cuts", 101}});
    if (round % 8 >= 4) check(railwatt_grid_set_uncertain(grid.get(), "c0.import_price"));
    if (round >= 8) set(grid.get(), "market", {{"gate_closure_minutes", 600}});
    check_bound(grid, shape);
  }
}

}  // namespace
}  // namespace railwatt::test
