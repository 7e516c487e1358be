// Scenarios from past errors. One converter supplies one area, so its plan is the fan of the load.

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "tests/bindings/device.hpp"
#include "tests/bindings/heap.hpp"

namespace railwatt::test {
namespace {

struct SuppliedArea {
  explicit SuppliedArea(int scenarios) {
    const GridHandle grid = new_grid();
    check(railwatt_grid_add_area(grid.get(), "a"));
    add(grid.get(), "converter", "tie", "a", {{"max_mw", 500}, {"import_price", 50}});
    controller = new_controller(grid.get(), 3, scenarios);
    check(railwatt_controller_find_input(controller.get(), "a.motoring_mw", &load));
    check(railwatt_controller_find_quantity(controller.get(), "tie.power_mw", &power));
  }

  [[nodiscard]] railwatt_error give(const std::vector<double>& errors, int delay) const {
    constexpr std::array<double, 3> forecast_mw{100, 200, 300};
    return railwatt_controller_set_history(controller.get(), load, forecast_mw.data(),
                                           errors.data(), static_cast<int>(errors.size()), delay);
  }

  /// Rounded to whole MW, and sorted.
  [[nodiscard]] std::vector<std::array<int, 3>> plan(int scenarios) const {
    railwatt_outcome outcome;
    check(railwatt_controller_step(controller.get(), midnight, &outcome));
    std::vector<std::array<int, 3>> paths(scenarios);
    for (int m = 0; m < scenarios; ++m) {
      for (int t = 0; t < 3; ++t) {
        double mw = 0;
        check(railwatt_controller_get_planned(controller.get(), power, m, t, &mw));
        paths[m][t] = static_cast<int>(std::lround(mw));
      }
    }
    std::ranges::sort(paths);
    return paths;
  }

  ControllerHandle controller;
  railwatt_input load{};
  railwatt_quantity power{};
};

TEST_CASE("history replays the same time of the last two days, and allocates nothing") {
  std::vector<double> errors(2 * 96 + 1);
  errors[2] = -6;
  errors[96 + 1] = 10;
  const SuppliedArea area(2);
  CHECK(area.give(std::vector<double>(96), 0) == RAILWATT_ERROR_INPUT);
  CHECK(area.give(errors, 2) == RAILWATT_ERROR_INPUT);
  const HeapWatch watch;
  check(area.give(errors, 0));
  const auto allocations = watch.allocations();
  CHECK(allocations == 0);
  CHECK(area.plan(2) == std::vector<std::array<int, 3>>{{100, 200, 294}, {100, 210, 300}});
}

TEST_CASE("a delayed error corrects stage 0, and is two stages old in stage 1") {
  const SuppliedArea area(1);
  check(area.give({100}, 1));
  // It fades by the default time_correlation: 0.7² = 0.49 and 0.7³ = 0.343.
  CHECK(area.plan(1) == std::vector<std::array<int, 3>>{{200, 249, 334}});
}

}  // namespace
}  // namespace railwatt::test
