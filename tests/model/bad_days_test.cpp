#include "tests/model/workbench.hpp"

namespace railwatt::test {
namespace {

struct Expected {
  std::string_view constraint;
  int stage;
  double size;
};

void check_relaxed(const Plan& plan, const std::vector<Expected>& expected) {
  CHECK(plan.outcome.status == (expected.empty() ? Status::optimal : Status::relaxed));
  REQUIRE(plan.outcome.relaxed.size() == expected.size());
  for (std::size_t k = 0; k < expected.size(); ++k) {
    const Relaxation& found = plan.outcome.relaxed[k];
    CHECK(found.constraint->name == expected[k].constraint);
    CHECK(found.time == noon + expected[k].stage * stage_length);
    CHECK(found.size == about(expected[k].size));
  }
}

TEST_CASE_FIXTURE(Workbench, "constraints give way in their order as the load grows") {
  Area& trains = area({0});
  Converter& link = converter(0, 100, {100'000});
  link.previous_mw = 40;
  link.ramp_mw = 20;
  give(link, "schedule_mw", {40});
  grid.market = {.gate_closure_minutes = 0, .settlement_minutes = 15};
  give(battery(0, 20, 100, 50), "terminal_mwh", {50});
  const SolverOptions options = each_method();
  const auto at_load = [&](double mw) {
    give(trains, "motoring_mw", {mw});
    return solve(fan(1), options);
  };

  check_relaxed(at_load(40), {});
  check_relaxed(at_load(52), {{"terminal_energy", 1, -3}});
  check_relaxed(at_load(72), {{"market_energy", 0, 3}, {"terminal_energy", 1, -5}});
  check_relaxed(at_load(92),
                {{"ramp", 0, 12}, {"market_energy", 0, 8}, {"terminal_energy", 1, -5}});
  check_relaxed(
      at_load(150),
      {{"load", 0, -30}, {"ramp", 0, 40}, {"market_energy", 0, 15}, {"terminal_energy", 1, -5}});
}

TEST_CASE_FIXTURE(Workbench, "behind a full line load is shed, and elsewhere cost still counts") {
  area({50});
  area({10, 45});
  line(0, 1, 30);
  converter(0, 60, {20});
  converter(0, 60, {80});
  const Plan plan = solve(fan(2), each_method());
  check_relaxed(plan, {{"load", 1, -15}});
  CHECK(plan.outcome.relaxed[0].id == "area1");
  CHECK_FALSE(plan.outcome.relaxed[0].applied);
  check_course(plan, grid.converters[1], Converter::power, {0, 20});
}

TEST_CASE_FIXTURE(Workbench, "a converter that must stop ramps down as far as it may first") {
  area({100});
  converter(0, 200, {90});
  Converter& cheap = converter(0, 200, {10});
  cheap.ramp_mw = 20;
  cheap.previous_mw = 100;
  give(cheap, "committed", {1, 0});
  check_relaxed(solve(fan(3), each_method()), {{"ramp", 1, -60}});
}

TEST_CASE_FIXTURE(Workbench, "a battery below its limit is filled at full power at any price") {
  area({10});
  converter(0, 200, {900, 800, 10});
  Battery& store = battery(0, 8, 20, 2);
  give(store, "min_mwh", {5});
  const Plan plan = solve(fan(3), each_method());
  check_course(plan, store, Battery::energy, {4, 5, 5});
  check_relaxed(plan, {{"battery_energy", 0, -3}, {"battery_energy", 1, -1}});
}

}  // namespace
}  // namespace railwatt::test
