#include "model/scenarios/forecaster.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numeric>

#include "model/error.hpp"

namespace railwatt {
namespace {

using namespace std::chrono_literals;
using doctest::Approx;
using Values = std::vector<double>;

constexpr Time midnight = std::chrono::sys_days(2024y / 5 / 13);

Time quarter(int count) {
  return midnight + count * stage_length;
}

Series sampled(const std::string& column, const Values& values, Time first = midnight) {
  return {std::make_shared<Samples>(Samples{"in.csv", column, first, values, values})};
}

Values counting(int count, double first) {
  Values values(count);
  std::iota(values.begin(), values.end(), first);
  return values;
}

/// Two areas with a load of 100 MW, a converter and a battery.
struct Study : Case {
  Study() {
    time = {.start = midnight, .steps = 8, .horizon = 4};
    for (const char* id : {"west", "east"})
      grid[add<Area>(grid, id).motoring_mw].series = Series::constant(100);
    add<Line>(grid, "link").to = 1;
    grid[add<Converter>(grid, "tie").import_price].series = Series::constant(50);
    add<Battery>(grid, "store").max_mwh = 100;
  }

  [[nodiscard]] InputId load(int area = 0) const { return grid.areas[area].motoring_mw; }
  [[nodiscard]] InputId price() const { return grid.converters[0].import_price; }

  template <class Kind>
  void give(Kind& item, std::string_view field, const Values& values) {
    for (const Key<Kind>& key : Kind::keys()) {
      if (key.name == field) input_of(grid, item, key).series = sampled(std::string(field), values);
    }
  }

  /// Two scenarios of the western load for stages 1 and 2, issued at midnight.
  void give_table(const Values& values) {
    const ScenarioSet issue{{"low", "high"}, {0.25, 0.75}, 3, values};
    scenarios.table =
        std::make_shared<ScenarioTable>(ScenarioTable{"fan.csv", {load()}, {{midnight, issue}}});
  }
};

Values path(const Fan& fan, InputId id, int scenario = 0) {
  Values values;
  for (int t = 0; t < fan.stages(); ++t) values.push_back(fan(id, t, scenario));
  return values;
}

/// The mean product of the relative errors of two loads whose baseline is 100 MW.
double covariance(const Fan& fan, InputId a, int stage_a, InputId b, int stage_b) {
  double sum = 0;
  for (int m = 0; m < fan.scenarios(); ++m)
    sum += (fan(a, stage_a, m) / 100 - 1) * (fan(b, stage_b, m) / 100 - 1);
  return sum / fan.scenarios();
}

TEST_CASE_FIXTURE(Study, "one scenario is the measurement followed by the forecast") {
  grid[load()].series = sampled("load", counting(8, 10));
  grid[load()].forecast = sampled("forecast", counting(8, 20));
  CHECK(path(Forecaster(*this).issue(quarter(2)), load()) == Values{12, 23, 24, 25});
}

TEST_CASE_FIXTURE(Study, "without a forecast, yesterday or else the last measurement stands in") {
  grid[load()].series = sampled("load", counting(200, 1));
  Forecaster forecaster(*this);
  CHECK(path(forecaster.issue(quarter(5)), load()) == Values{6, 6, 6, 6});
  CHECK(path(forecaster.issue(quarter(94)), load()) == Values{95, 95, 1, 2});
  CHECK(path(forecaster.issue(quarter(100)), load()) == Values{101, 6, 7, 8});

  time.zone.offset = [](Time at) { return std::chrono::seconds(at < quarter(50) ? 1h : 2h); };
  CHECK(path(Forecaster(*this).issue(quarter(100)), load()) == Values{101, 10, 11, 12});
}

TEST_CASE_FIXTURE(Study, "no later measurement reaches a fan, even with a horizon of two days") {
  time.horizon = 200;
  scenarios.count = 3;
  Values measured = counting(400, 1);
  grid[load()].series = sampled("load", measured);
  const Fan before = Forecaster(*this).issue(quarter(120));
  measured.resize(121);
  grid[load()].series = sampled("load", measured);
  const Fan after = Forecaster(*this).issue(quarter(120));
  REQUIRE(after.stages() == 200);
  for (int m = 0; m < 3; ++m) CHECK(path(before, load(), m) == path(after, load(), m));
}

TEST_CASE_FIXTURE(Study, "the draw depends on the seed and the instant alone") {
  scenarios.count = 4;
  Forecaster running(*this);
  const Values first = path(running.issue(quarter(0)), load(), 3);
  const Values second = path(running.issue(quarter(1)), load(), 3);
  CHECK(first != second);
  add<Renewable>(grid, "solar");
  CHECK(path(Forecaster(*this).issue(quarter(1)), load(), 3) == second);
  scenarios.seed = 1;
  CHECK(path(Forecaster(*this).issue(quarter(1)), load(), 3) != second);
}

TEST_CASE_FIXTURE(Study, "successive fans share their noise") {
  scenarios.count = 2;
  scenarios.errors.time_correlation = 0;
  Forecaster forecaster(*this);
  const double foreseen = forecaster.issue(quarter(0))(load(), 3, 1);
  CHECK(foreseen != 100);
  CHECK(forecaster.issue(quarter(1))(load(), 2, 1) == foreseen);
}

TEST_CASE_FIXTURE(Study, "errors have the size and the correlations of the error model") {
  time.horizon = 14;
  scenarios.count = 8001;
  scenarios.errors = {.motoring_error = 0.1, .time_correlation = 0.6, .area_correlation = 0.4};
  const Fan fan = Forecaster(*this).issue(midnight);
  const auto near = [](double value) { return Approx(value).epsilon(0.1).scale(0); };
  CHECK(covariance(fan, load(), 1, load(), 1) == near(0.01 * (1 - 0.36)));
  CHECK(covariance(fan, load(), 13, load(), 13) == near(0.01));
  CHECK(covariance(fan, load(), 12, load(), 13) == near(0.006));
  CHECK(covariance(fan, load(0), 13, load(1), 13) == near(0.004));
}

TEST_CASE_FIXTURE(Study, "errors start from the present one, which fades") {
  grid[load()].series = Series::constant(120);
  grid[load()].forecast = Series::constant(100);
  scenarios.count = 3;
  scenarios.errors.time_correlation = 0.5;
  const Fan fan = Forecaster(*this).issue(midnight);
  CHECK(fan(load(), 1, 1) + fan(load(), 1, 2) == Approx(2 * 110));
  CHECK(fan(load(), 2, 1) + fan(load(), 2, 2) == Approx(2 * 105));
}

TEST_CASE_FIXTURE(Study, "a table gives the scenarios, their mean or nothing at all") {
  grid[load()].series = sampled("load", counting(8, 10));
  give_table({unknown, unknown, 20, 40, 30, 70});
  Forecaster forecaster(*this);
  const Fan& fan = forecaster.issue(midnight);
  CHECK(fan.names == std::vector<std::string>{"low", "high"});
  CHECK(path(fan, load(), 1) == Values{10, 40, 70});
  CHECK(path(fan, load(1), 1) == Values{100, 100, 100});
  CHECK(forecaster.warnings().size() == 1);
  CHECK(path(Forecaster(*this, Foresight::mean).issue(midnight), load()) == Values{10, 35, 60});
  CHECK(path(Forecaster(*this, Foresight::perfect).issue(quarter(1)), load()) == counting(4, 11));
  CHECK_THROWS_WITH_AS(forecaster.issue(quarter(1)),
                       "fan.csv: no row has \"issued\" = 2024-05-13T00:15:00+00:00, which step 2 "
                       "(2024-05-13 00:15) needs",
                       InputError);
}

TEST_CASE_FIXTURE(Study, "a table with a gap or without a varying measurement is refused") {
  give_table({unknown, unknown, 20, 40, 30, unknown});
  CHECK_THROWS_WITH(Forecaster(*this).issue(midnight),
                    "fan.csv: column \"west.motoring_mw\" has no value for 2024-05-13 00:30 in "
                    "scenario \"high\", which step 1 (2024-05-13 00:00) needs");
  grid[load(1)].series = sampled("load", counting(8, 10));
  CHECK_THROWS_WITH(Forecaster{*this}, doctest::Contains("\"east.motoring_mw\" is missing"));
}

TEST_CASE_FIXTURE(Study, "the horizon ends with the prices, with one warning") {
  grid[price()].series = sampled("price", {1, 2, 3, 4, 5, unknown, unknown});
  Forecaster forecaster(*this);
  for (int step = 0; step < 5; ++step)
    CHECK(forecaster.issue(quarter(step)).stages() == std::min(4, 5 - step));
  CHECK(
      forecaster.warnings() ==
      std::vector<std::string>{"in.csv: column \"price\" ends at 2024-05-13 01:15, so the horizon "
                               "is shortened, first at step 3 (2024-05-13 00:30) from 4 to 3 "
                               "stages"});
  CHECK_THROWS_AS(forecaster.issue(quarter(5)), InputError);
}

TEST_CASE_FIXTURE(Study, "a gap is an error only for the steps that need it") {
  const Values gappy{1, 2, 3, 4, unknown, 6, 7, 8, 9};
  SUBCASE("price") {
    grid[price()].series = sampled("x", gappy);
  }
  SUBCASE("forecast") {
    grid[load()].forecast = sampled("x", gappy);
  }
  Forecaster forecaster(*this);
  CHECK(forecaster.issue(quarter(0)).stages() == 4);
  CHECK(forecaster.issue(quarter(5)).stages() == 4);
  CHECK_THROWS_WITH_AS(forecaster.issue(quarter(1)),
                       "in.csv: column \"x\" has no value for 2024-05-13 01:00, which step 2 "
                       "(2024-05-13 00:15) needs",
                       InputError);
}

TEST_CASE_FIXTURE(Study, "levels refer to a stage's end, and the terminal one only to the last") {
  const Values gappy{0, 1, unknown, 3, 4, 5, 6, 7};
  give(grid.batteries[0], "terminal_mwh", gappy);
  give(add<Plant>(grid, "hydro"), "generation_schedule_mw", {unknown});
  CHECK(Forecaster(*this).issue(midnight)(grid.batteries[0].terminal_mwh, 3) == 4);
  CHECK(Forecaster(*this).issue(quarter(5)).stages() == 2);
  give(grid.batteries[0], "setpoint_mwh", gappy);
  CHECK_THROWS_WITH(Forecaster(*this).issue(midnight), doctest::Contains("for 2024-05-13 00:30"));
}

TEST_CASE_FIXTURE(Study, "a schedule is needed for the whole of each binding period, no further") {
  time.horizon = 8;
  give(grid.converters[0], "schedule_mw", {1, 2, 3, 4});
  const InputId schedule = grid.converters[0].schedule_mw;
  CHECK(Forecaster(*this).issue(quarter(6)).stages() == 8);

  grid.market.gate_closure_minutes = 30;
  CHECK(Forecaster(*this).issue(quarter(1)).stages() == 8);
  CHECK(Forecaster(*this).issue(quarter(2)).stages() == 2);
  CHECK(Forecaster(*this).issue(quarter(3))(schedule, -3) == 1);

  time.horizon = 1;
  grid.market.prorate = true;
  CHECK(Forecaster(*this).issue(midnight)(schedule, 3) == 4);
  give(grid.converters[0], "schedule_mw", {unknown, 2, 3, 4});
  CHECK_THROWS_WITH(Forecaster(*this).issue(quarter(2)), doctest::Contains("for 2024-05-13 00:00"));
}

}  // namespace
}  // namespace railwatt
