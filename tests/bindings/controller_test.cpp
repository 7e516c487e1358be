#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "tests/bindings/device.hpp"
#include "tests/bindings/refusal.hpp"

namespace railwatt::test {
namespace {

doctest::Approx about(double value) {
  return doctest::Approx(value).epsilon(1e-3).scale(10);
}

/// One area with a converter of 50 MW and an empty battery of 5 MWh and 10 MW.
GridHandle depot_grid() {
  GridHandle grid = new_grid();
  check(railwatt_grid_add_area(grid.get(), "depot"));
  add(grid.get(), "converter", "link", "depot", {{"max_mw", 50}});
  add(grid.get(), "battery", "store", "depot",
      {{"max_mwh", 5}, {"power_mw", 10}, {"initial_mwh", 0}});
  return grid;
}

/// A controller of two stages and two scenarios, addressed by names.
struct Depot {
  explicit Depot(const GridHandle& grid = depot_grid())
      : handle(new_controller(grid.get(), 2, 2)), raw(handle.get()) {}

  railwatt_input input(const char* name) const {
    railwatt_input found{};
    check(railwatt_controller_find_input(raw, name, &found));
    return found;
  }
  railwatt_state state(const char* name) const {
    railwatt_state found{};
    check(railwatt_controller_find_state(raw, name, &found));
    return found;
  }
  void hold(const char* name, double value) const {
    check(railwatt_controller_set_input(raw, input(name), value));
  }
  void foresee(const char* name, int scenario, double value) const {
    check(railwatt_controller_set_series(raw, input(name), scenario, 1, &value, 1));
  }
  railwatt_outcome step(int k) const {
    railwatt_outcome outcome{};
    check(railwatt_controller_step(raw, midnight + k * quarter_hour, &outcome));
    return outcome;
  }
  double planned(const char* name, int scenario = 0, int stage = 0) const {
    railwatt_quantity quantity{};
    double value = 0;
    check(railwatt_controller_find_quantity(raw, name, &quantity));
    check(railwatt_controller_get_planned(raw, quantity, scenario, stage, &value));
    return value;
  }

  ControllerHandle handle;
  railwatt_controller* raw;
};

TEST_CASE("the battery charges if the expected price rises, by the given probabilities") {
  const GridHandle grid = depot_grid();
  check(railwatt_grid_set_uncertain(grid.get(), "link.import_price"));
  const Depot depot(grid);
  depot.hold("depot.motoring_mw", 20);
  depot.hold("link.import_price", 60);
  depot.foresee("link.import_price", 0, 100);
  depot.foresee("link.import_price", 1, 40);

  SUBCASE("to 70") {
    const railwatt_outcome outcome = depot.step(0);
    CHECK(outcome.status == RAILWATT_OPTIMAL);
    CHECK(outcome.objective_eur == about((30 * 60 + 10 * 70) / 4.0));
    CHECK(depot.planned("link.power_mw") == about(30));
    CHECK(depot.planned("link.power_mw", 1, 1) == about(10));
    double stored_mwh = 0;
    check(railwatt_controller_get_state(depot.raw, depot.state("store.energy_mwh"), &stored_mwh));
    CHECK(stored_mwh == about(2.5));
  }
  SUBCASE("but not if it falls to 46") {
    check(railwatt_controller_set_probabilities(depot.raw, std::array{0.1, 0.9}.data(), 2));
    CHECK(depot.step(0).objective_eur == about((20 * 60 + 20 * 46) / 4.0));
    CHECK(depot.planned("link.power_mw") == about(20));
  }
}

TEST_CASE("a measured state overrides the controller's own") {
  const Depot depot;
  depot.hold("depot.motoring_mw", 20);
  depot.hold("link.import_price", 60);
  depot.foresee("link.import_price", RAILWATT_ALL_SCENARIOS, 30);
  check(railwatt_controller_set_state(depot.raw, depot.state("store.energy_mwh"), 1));
  depot.step(0);
  CHECK(depot.planned("link.power_mw") == about(20 - 4));
}

TEST_CASE("after skipped instants the first ramp is free, unless the power was measured") {
  const GridHandle grid = depot_grid();
  set(grid.get(), "link", {{"ramp_mw", 5}, {"import_price", 60}});
  set(grid.get(), "store", {{"power_mw", 0}});
  const Depot depot(grid);
  depot.hold("depot.motoring_mw", 10);
  depot.step(0);
  depot.hold("depot.motoring_mw", 40);

  SUBCASE("no skip") {
    CHECK(depot.step(1).status == RAILWATT_RELAXED);
  }
  SUBCASE("skip") {
    CHECK(depot.step(5).status == RAILWATT_OPTIMAL);
  }
  SUBCASE("skip and measurement") {
    check(railwatt_controller_set_state(depot.raw, depot.state("link.previous_mw"), 10));
    CHECK(depot.step(5).status == RAILWATT_RELAXED);
  }
}

TEST_CASE("a closed period takes its scheduled energy, overhanging stages included") {
  const GridHandle grid = depot_grid();
  set(grid.get(), "market", {{"gate_closure_minutes", 0}});
  check(railwatt_grid_set_text(grid.get(), "market.partial_period", "prorate"));
  set(grid.get(), "link", {{"schedule_mw", 0}, {"import_price", 60}});
  const Depot depot(grid);
  depot.hold("depot.motoring_mw", 20);
  const std::array hour_mw{20.0, 20.0, 26.0, 26.0};
  check(railwatt_controller_set_series(depot.raw, depot.input("link.schedule_mw"),
                                       RAILWATT_ALL_SCENARIOS, 0, hour_mw.data(), 4));
  CHECK(depot.step(0).status == RAILWATT_OPTIMAL);
  CHECK(depot.planned("link.power_mw") + depot.planned("link.power_mw", 0, 1) == about(92 / 2.0));
}

TEST_CASE("load beyond supply is reported with its area, time and size") {
  const Depot depot;
  depot.hold("link.import_price", 60);
  depot.hold("depot.motoring_mw", 58);
  depot.foresee("depot.motoring_mw", RAILWATT_ALL_SCENARIOS, 30);
  const railwatt_outcome outcome = depot.step(0);
  CHECK(railwatt_status_name(outcome.status) == std::string("relaxed"));
  REQUIRE(outcome.relaxations == 1);

  railwatt_relaxation found{};
  check(railwatt_controller_get_relaxation(depot.raw, 0, &found));
  CHECK(found.constraint == std::string("load"));
  CHECK(found.id == std::string("depot"));
  CHECK(found.unit == std::string("MW"));
  CHECK(found.time == midnight);
  CHECK(found.size == about(-8));
  CHECK(found.applied == 1);
  CHECK_REFUSED(railwatt_controller_get_relaxation(depot.raw, 1, &found), "no relaxation 1");
}

TEST_CASE("a faulty description is refused by name") {
  const GridHandle handle = depot_grid();
  railwatt_grid* grid = handle.get();
  CHECK_REFUSED(railwatt_grid_add_area(grid, "link"), "converter \"link\" already has this id");
  CHECK_REFUSED(railwatt_grid_add_area(grid, nullptr), "\"id\" is NULL");
  CHECK_REFUSED(railwatt_grid_add_line(grid, "l", "depot", "bern"), "no area \"bern\"");
  CHECK_REFUSED(railwatt_grid_add_asset(grid, "batery", "b", "depot"), "converter, battery");
  CHECK_REFUSED(railwatt_grid_set(grid, "store.max_mw", 1), "the keys are min_mwh, max_mwh");
  CHECK_REFUSED(railwatt_grid_set(grid, "store.max_mwh", -1), "battery \"store\": max_mwh is -1");
  CHECK_REFUSED(railwatt_grid_set(grid, "link.max_mw", NAN), "max_mw");
  CHECK_REFUSED(railwatt_grid_set(grid, "store", 1), "\"store\" is neither");
  CHECK_REFUSED(railwatt_grid_set(grid, "network.loss_cuts", 2.5), "whole number");
  CHECK_REFUSED(railwatt_grid_set_text(grid, "market.partial_period", "all"), "\"defer\"");
  CHECK_REFUSED(railwatt_grid_set_uncertain(grid, "link.schedule_mw"), "set first");
  CHECK_NOTHROW(Depot{handle});  // none of that has left a trace

  railwatt_controller* controller = nullptr;
  const auto create = [&](int stages, const railwatt_settings* settings = nullptr) {
    return railwatt_controller_create(grid, stages, 1, settings, &controller);
  };
  CHECK_REFUSED(create(0), "stages");
  CHECK_REFUSED(create(1 << 30), "stages");
  railwatt_settings settings = railwatt_default_settings();
  settings.max_iterations = 0;
  CHECK_REFUSED(create(4, &settings), "iteration limit");
  check(railwatt_grid_add_area(grid, "island"));
  check(railwatt_grid_add_line(grid, "cable", "depot", "island"));
  CHECK_REFUSED(create(4), "line \"cable\": susceptance_mw_per_rad is missing");
  CHECK(controller == nullptr);
}

TEST_CASE("faulty inputs are refused and change nothing") {
  const Depot depot;
  railwatt_controller* raw = depot.raw;
  railwatt_outcome outcome{};
  railwatt_input load{};
  double value = 0;
  CHECK_REFUSED(railwatt_controller_find_input(raw, "depot.load", &load), "has depot.motoring_mw");
  CHECK_REFUSED(railwatt_controller_get_setpoint(raw, {0}, &value), "no plan yet");
  CHECK_REFUSED(railwatt_controller_step(raw, midnight, &outcome), "import_price");

  depot.hold("link.import_price", 60);
  depot.hold("store.power_mw", 0);
  depot.hold("depot.motoring_mw", 20);
  load = depot.input("depot.motoring_mw");
  const auto give = [&](railwatt_input input, int scenario, int first, double second) {
    return railwatt_controller_set_series(raw, input, scenario, first,
                                          std::array{30.0, second}.data(), 2);
  };
  CHECK_REFUSED(give(load, 0, 0, -1), "depot.motoring_mw is -1");
  CHECK_REFUSED(give(load, 0, 1, 30), "stages 0 to 1, not 1 to 2");
  CHECK_REFUSED(give(load, 2, 0, 30), "no scenario 2");
  CHECK_REFUSED(give({99}, 0, 0, 30), "no input 99");
  CHECK_REFUSED(give(depot.input("link.max_mw"), 0, 0, 30), "railwatt_grid_set_uncertain");
  CHECK_REFUSED(railwatt_controller_set_probabilities(raw, std::array{0.5, 0.6}.data(), 2), "1.1");
  CHECK_REFUSED(railwatt_controller_set_state(raw, {0}, INFINITY), "link.previous_mw");
  CHECK_REFUSED(railwatt_controller_step(raw, midnight + 60, &outcome), "quarter-hour");
  CHECK_REFUSED(railwatt_controller_step(raw, midnight * 1000, &outcome), "in seconds");
  CHECK_REFUSED(railwatt_controller_step(nullptr, midnight, &outcome), "NULL");

  CHECK(depot.step(0).objective_eur == about(2 * 20 * 60 / 4.0));
  CHECK_REFUSED(railwatt_controller_step(raw, midnight, &outcome), "not later than the last step");
  check(give(load, 1, 0, 30));  // the scenarios now disagree on the measurement
  CHECK_REFUSED(railwatt_controller_step(raw, midnight + quarter_hour, &outcome), "motoring_mw");
}

}  // namespace
}  // namespace railwatt::test
