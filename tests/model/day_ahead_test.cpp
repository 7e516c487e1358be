#include "model/control/day_ahead.hpp"

#include <doctest/doctest.h>

#include <algorithm>

namespace railwatt {
namespace {

using namespace std::chrono_literals;
using Values = std::vector<double>;

constexpr Time noon = std::chrono::sys_days(2024y / 5 / 13) + 12h;

Series sampled(const Values& values) {
  return {std::make_shared<Samples>(Samples{"in.csv", "x", noon, values, values})};
}

/// A load of 10 MW behind a converter, in an hour whose first half is cheap.
struct Hour : Case {
  Hour() {
    time = {.start = noon, .steps = 2, .horizon = 2};
    grid[add<Area>(grid, "town").motoring_mw].series = Series::constant(10);
    const Converter& link = add<Converter>(grid, "link");
    grid[link.max_mw].series = Series::constant(100);
    grid[link.import_price].series = sampled({10, 20, 100, 90});
  }

  [[nodiscard]] Input& load() { return grid[grid.areas[0].motoring_mw]; }

  void add_battery() {
    Battery& store = add<Battery>(grid, "store");
    store.max_mwh = 3;
    grid[store.power_mw].series = Series::constant(8);
  }

  void expect(const std::string& title, const Values& expected) const {
    const DayAhead plan = plan_day_ahead(*this, {.settings = {.tolerance = 1e-6}});
    const auto column =
        std::ranges::find(plan.table.columns(), title, &DayAheadTable::Column::name);
    REQUIRE(column != plan.table.columns().end());
    REQUIRE(column->values.size() == expected.size());
    for (std::size_t row = 0; row < expected.size(); ++row) {
      INFO(title, " in row ", row);
      CHECK(column->values[row] == doctest::Approx(expected[row]).epsilon(1e-3));
    }
  }
};

TEST_CASE_FIXTURE(Hour, "the day-ahead plan moves energy from cheap stages to dear ones") {
  add_battery();
  expect("link.schedule_mw", {18, 14, 2, 6});
  expect("link.peak_target_mw", {18, 18, 18, 18});
  expect("store.setpoint_mwh", {0, 2, 3, 1});
}

TEST_CASE_FIXTURE(Hour, "the day-ahead plan pays once for the peak above its target") {
  add_battery();
  grid.costs.peak_price = 4;  // 4 EUR for a MW that would save a quarter of 10 EUR
  expect("link.schedule_mw", {16, 16, 2, 6});
  grid.costs.peak_price = 2;
  expect("link.schedule_mw", {18, 14, 2, 6});
  grid.costs.peak_price = 4;
  for (const Key<Converter>& key : Converter::keys()) {
    if (key.name == "peak_target_mw") input_of(grid, grid.converters[0], key).series.offset = 17;
  }
  expect("link.schedule_mw", {17, 15, 2, 6});
  expect("link.peak_target_mw", {17, 17, 17, 17});
}

TEST_CASE_FIXTURE(Hour, "the day-ahead plan runs a plant where it is cheaper than the market") {
  const Plant& hydro = add<Plant>(grid, "hydro");
  grid[hydro.generation_max_mw].series = Series::constant(7);
  grid[hydro.generation_cost].series = Series::constant(50);
  expect("hydro.generation_schedule_mw", {0, 0, 7, 7});
}

TEST_CASE_FIXTURE(Hour, "the day-ahead plan reads no measurement after the start") {
  load().series = sampled({5, 50, 50, 50});
  expect("link.schedule_mw", {5, 5, 5, 5});
  CHECK(plan_day_ahead(*this, {}).warnings.size() == 1);
  load().forecast = sampled({1, 2, 3, 4});
  expect("link.schedule_mw", {1, 2, 3, 4});
  CHECK(plan_day_ahead(*this, {}).warnings.empty());
}

TEST_CASE_FIXTURE(Hour, "a day-ahead plan from inside a period counts what has been delivered") {
  time = {.start = noon + 30min, .steps = 1, .horizon = 1};
  grid.converters[0].delivered_mwh = 1.5;
  CHECK(plan_day_ahead(*this, {}).first == noon);
  expect("link.schedule_mw", {3, 3, 10, 10});
}

TEST_CASE_FIXTURE(Hour, "a day-ahead plan says what gives way") {
  load().series = Series::constant(130);
  const Outcome outcome = plan_day_ahead(*this, {}).outcome;
  CHECK(outcome.status == Status::relaxed);
  REQUIRE(outcome.relaxed.size() == 4);
  CHECK(outcome.relaxed[0].id == "town");
  CHECK(outcome.relaxed[0].size == doctest::Approx(-30).epsilon(1e-3));
}

}  // namespace
}  // namespace railwatt
