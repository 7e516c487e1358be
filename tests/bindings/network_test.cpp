// A controller through outages, with supplied losses and N-1 security.

#include <doctest/doctest.h>

#include <array>
#include <string_view>

#include "tests/bindings/device.hpp"
#include "tests/bindings/heap.hpp"
#include "tests/bindings/refusal.hpp"

namespace railwatt::test {
namespace {

/// `c` draws 60 MW, from `a` at 50 EUR/MWh or from its plant at 100. The lines are alike.
GridHandle triangle_grid() {
  GridHandle handle = new_grid();
  railwatt_grid* grid = handle.get();
  for (const char* id : {"a", "b", "c"}) check(railwatt_grid_add_area(grid, id));
  for (const std::string id : {"ab", "bc", "ac"}) {
    check(railwatt_grid_add_line(grid, id.c_str(), id.substr(0, 1).c_str(), id.substr(1).c_str()));
    set(grid, id, {{"reactance_ohm", 12.1}, {"limit_mw", 100}});
  }
  set(grid, "c", {{"motoring_mw", 60}});
  add(grid, "converter", "grid", "a", {{"max_mw", 100}, {"import_price", 50}});
  add(grid, "plant", "plant", "c", {{"generation_max_mw", 70}, {"generation_cost", 100}});
  return handle;
}

/// Nothing here allocates, but the constructor.
struct TriangleDevice {
  explicit TriangleDevice(const GridHandle& grid, int max_iterations = 20'000) {
    railwatt_settings settings = railwatt_default_settings();
    settings.max_iterations = max_iterations;
    std::size_t announced = 0;
    check(railwatt_controller_memory(grid.get(), 4, 2, &settings, &announced));
    const HeapWatch watch;
    controller = new_controller(grid.get(), 4, 2, &settings);
    CHECK(watch.peak_bytes() <= announced);
  }

  void give(const char* name, double value) const {
    railwatt_input input{};
    check(railwatt_controller_find_input(controller.get(), name, &input));
    check(railwatt_controller_set_input(controller.get(), input, value));
  }

  /// Steps, and returns one set-point.
  double step(const char* name) {
    railwatt_quantity quantity{};
    double value = 0;
    check(railwatt_controller_step(controller.get(), midnight + steps++ * quarter_hour, &outcome));
    check(railwatt_controller_find_quantity(controller.get(), name, &quantity));
    check(railwatt_controller_get_setpoint(controller.get(), quantity, &value));
    return value;
  }

  ControllerHandle controller;
  railwatt_outcome outcome{};
  int steps = 0;
};

doctest::Approx near_mw(double value) {
  return doctest::Approx(value).scale(1000).epsilon(3e-5);
}

TEST_CASE("network: outages, islands and new contingencies allocate nothing") {
  const GridHandle grid = triangle_grid();
  check(railwatt_grid_set_text(grid.get(), "security.lines", "enforce"));
  check(railwatt_grid_set_text(grid.get(), "network.losses", "supplied"));
  set(grid.get(), "grid", {{"idle_loss_mw", 1}});
  set(grid.get(), "bc", {{"emergency_limit_mw", 45}});
  int max_iterations = 20'000;
  SUBCASE("one zone") {}
  SUBCASE("named zones") {
    check(railwatt_grid_set_text(grid.get(), "a.zone", "west"));
    check(railwatt_grid_set_text(grid.get(), "c.zone", "east"));
  }
  SUBCASE("a zone for each area") {
    set(grid.get(), "solver", {{"zones", 3}});
  }
  SUBCASE("stopped") {
    max_iterations = 3;
  }
  TriangleDevice device(grid, max_iterations);

  std::array<double, 4> import_mw{};
  const HeapWatch watch;
  import_mw[0] = device.step("grid.power_mw");
  device.give("ab.in_service", 0);
  import_mw[1] = device.step("grid.power_mw");
  device.give("ac.limit_mw", 0);
  import_mw[2] = device.step("grid.power_mw");
  device.give("ab.in_service", 1);
  import_mw[3] = device.step("grid.power_mw");
  CHECK(watch.allocations() == 0);

  const std::array most_mw{46, 61, 1, 46};
  for (int k = 0; k < 4; ++k) {
    CHECK(import_mw[k] <= near_mw(most_mw[k]));
    CHECK(import_mw[k] >= near_mw(max_iterations == 3 ? 0 : most_mw[k]));
  }
  CHECK(import_mw[2] == near_mw(1));
}

TEST_CASE("network: an overload beyond the capacity is reported") {
  const GridHandle grid = triangle_grid();
  check(railwatt_grid_set_text(grid.get(), "security.lines", "enforce"));
  // Without `ac`, `bc` is overloaded the most. Its row leaves the load in `b` to overload `ab`.
  set(grid.get(), "b", {{"motoring_mw", 10}});
  set(grid.get(), "ab", {{"emergency_limit_mw", 45}});
  set(grid.get(), "bc", {{"emergency_limit_mw", 37}});
  CHECK(TriangleDevice(grid).step("grid.power_mw") == near_mw(45));

  set(grid.get(), "security", {{"capacity", 1}});
  TriangleDevice device(grid);
  CHECK(device.step("grid.power_mw") == near_mw(47));
  REQUIRE(device.outcome.status == RAILWATT_RELAXED);
  railwatt_relaxation relaxation{};
  check(railwatt_controller_get_relaxation(device.controller.get(), 0, &relaxation));
  CHECK(std::string_view(relaxation.constraint) == "security");
  CHECK(std::string_view(relaxation.id) == "ab");
  CHECK(relaxation.size == near_mw(2));
  CHECK_REFUSED(railwatt_grid_set(grid.get(), "security.capacity", 0), "must lie between 1 and");
}

}  // namespace
}  // namespace railwatt::test
