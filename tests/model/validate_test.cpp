// What a program that builds its grid and fan in memory is told about their faults.

#include "model/grid/validate.hpp"

#include <doctest/doctest.h>

#include "model/limits.hpp"
#include "tests/support/refusal.hpp"

namespace railwatt::test {
namespace {

struct Valid {
  Valid() {
    add<Area>(grid, "bern");
    Converter& converter = add<Converter>(grid, "wimmis");
    grid[converter.min_mw].series = Series::constant(-10);
    grid[converter.import_price].series = Series::constant(50);
  }

  [[nodiscard]] std::string grid_refusal() const {
    return refusal([&] { validate(grid); });
  }
  [[nodiscard]] std::string fan_refusal(const Fan& fan) const {
    return refusal([&] { validate(grid, fan); });
  }

  Grid grid;
};

TEST_CASE_FIXTURE(Valid, "all faults of a grid are listed") {
  CHECK(grid_refusal() == "accepted");
  add<Area>(grid, "bern");
  add<Battery>(grid, "depot", 7).max_mwh = unknown;
  grid.market.settlement_minutes = 20;
  for (const char* part : {"area \"bern\": id is a duplicate", "battery \"depot\": area is no area",
                           "max_mwh is missing or NaN", "settlement_minutes is 20"})
    check_holds(grid_refusal(), part);
}

TEST_CASE_FIXTURE(Valid, "sizes are admitted up to their limits") {
  CHECK(!size_fault(grid, limits::stages, 1));
  CHECK(size_fault(grid, limits::stages + 1, 1));
  CHECK(!size_fault(grid, 1, limits::scenarios));
  CHECK(size_fault(grid, 1, limits::scenarios + 1));
  CHECK(size_fault(grid, limits::stages, limits::scenarios));
  CHECK(size_fault(grid, 0, 1));
  CHECK(!count_fault(limits::areas, limits::items));
  CHECK(count_fault(limits::areas + 1, limits::items));
}

TEST_CASE_FIXTURE(Valid, "a fan's fault is named with its time and scenario") {
  Fan fan(grid, 2, 2);
  CHECK(fan_refusal(fan) == "accepted");
  const InputId load = grid.areas[0].motoring_mw;
  std::string expected;
  SUBCASE("NaN") {
    fan.set(load, 1, 1, unknown);
    expected = "NaN, but must be a number, at 1970-01-01 00:15 in scenario \"s1\"";
  }
  SUBCASE("two presents") {
    fan.set(load, 0, 1, 5);
    expected = "differs from the first scenario in stage 0";
  }
  SUBCASE("probabilities") {
    fan.probabilities = {0.5, 0.4};
    expected = "sum to 0.9";
  }
  SUBCASE("selling above the price of buying") {
    fan.set(grid.converters[0].export_price, 1, 51);
    expected =
        "export_price (51) is above import_price (50) while it can export, at 1970-01-01 00:15";
  }
  check_holds(fan_refusal(fan), expected);
}

}  // namespace
}  // namespace railwatt::test
