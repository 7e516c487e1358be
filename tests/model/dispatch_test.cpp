// Each term of the problem on a grid small enough to solve by hand.

#include "tests/model/workbench.hpp"

namespace railwatt::test {
namespace {

TEST_CASE_FIXTURE(Workbench,
                  "braking power is used first, and spilled where it has nowhere to go") {
  Area& trains = area({50, 10});
  give(trains, "braking_mw", {20, 30});
  trains.spill_cost = 8;
  converter(0, 100, {60});
  const Plan plan = solve(fan(2), each_method());
  CHECK(plan.outcome.status == Status::optimal);
  check_course(plan, trains, Area::regen, {20, 10});
  check_course(plan, trains, Area::price, {60, -8});
  CHECK(plan.outcome.objective[CostPart::grid] == about(30 * 60 / 4.0));
  CHECK(plan.outcome.objective[CostPart::spill] == about(20 * 8 / 4.0));
}

/// Two thirds of what area 0 sends take the direct line, and one third of what area 1 sends. With
/// that line full, a MW more in area 2 takes 2 MW more from area 1 and 1 MW less from area 0.
TEST_CASE_FIXTURE(Workbench, "a full line in a ring lifts a price above every cost") {
  for (const double load : {0, 0, 90}) area({load});
  line(0, 2, 40);
  line(0, 1, 500);
  line(1, 2, 500);
  converter(0, 200, {20});
  converter(1, 200, {50});
  const Plan plan = solve(fan(1), each_method());
  check_course(plan, grid.converters[0], Converter::power, {30});
  check_course(plan, grid.lines[1], Line::flow, {-10});
  check_course(plan, grid.areas[2], Area::price, {80});
  CHECK(plan(grid.areas[0], Area::angle, 0, 0) == 0);
  CHECK(1000 * plan(grid.areas[2], Area::angle, 0, 0) == about(-40));
}

TEST_CASE_FIXTURE(Workbench, "parallel lines share by susceptance, and pay for their tangents") {
  area({0});
  area({80});
  line(0, 1, 100, 3000).resistance_ohm = 12.1;  // a loss of p² / 1000
  line(1, 0, 100, 1000);
  converter(0, 200, {20});
  grid.network.loss_price = 100;
  grid.network.loss_cuts = 5;
  const Plan plan = solve(fan(1), each_method());
  check_course(plan, grid.lines[0], Line::flow, {60});
  check_course(plan, grid.lines[1], Line::flow, {-20});
  CHECK(plan.outcome.objective[CostPart::losses] ==
        about(100 * (2.5 + 0.1 * 10) / 4));  // tangent at 50
}

TEST_CASE_FIXTURE(Workbench, "a battery buys cheaply, loses its share and keeps its reserve") {
  area({50});
  converter(0, 200, {10, 100});
  Battery& store = battery(0, 40, 100, 0);
  store.charge_efficiency = 0.9;
  store.discharge_efficiency = 0.8;
  give(store, "terminal_mwh", {4});
  const Plan plan = solve(fan(2), each_method());
  check_course(plan, store, Battery::charge, {40, 0});
  check_course(plan, store, Battery::discharge, {0, 5 * 0.8 * 4});
  check_course(plan, store, Battery::energy, {9, 4});
}

TEST_CASE_FIXTURE(Workbench, "a battery leaves its set-point until the pull equals the price") {
  area({100});
  converter(0, 200, {60});
  Battery& store = battery(0, 40, 100, 50);
  give(store, "setpoint_mwh", {50});
  store.tracking_weight = 20;
  const Plan plan = solve(fan(1), each_method());
  check_course(plan, store, Battery::energy, {47});
  CHECK(plan.outcome.objective[CostPart::tracking] == about(10 * 9));
}

TEST_CASE_FIXTURE(Workbench, "a plant follows the price along its quadratic cost, and pumps") {
  area({100});
  converter(0, 300, {70, 20, -50});
  auto& hydro = add<Plant>(grid, "hydro");
  give(hydro, "generation_max_mw", {80});
  give(hydro, "pumping_max_mw", {80});
  give(hydro, "generation_cost", {30});
  give(hydro, "pumping_cost", {-10});
  give(hydro, "quadratic_cost", {2});
  const Plan plan = solve(fan(3), each_method());
  check_course(plan, hydro, Plant::generation, {20, 0, 0});
  check_course(plan, hydro, Plant::pumping, {0, 0, 30});
}

TEST_CASE_FIXTURE(Workbench, "sun is exported, unless that costs more than curtailing it") {
  area({10});
  Converter& link = converter(0, 100, {50});
  give(link, "min_mw", {-100});
  give(link, "export_price", {-4, -6});
  auto& sun = add<Renewable>(grid, "sun");
  give(sun, "available_mw", {30});
  sun.curtailment_cost = 5;
  const Plan plan = solve(fan(2), each_method());
  check_course(plan, link, Converter::power, {-20, 0});
  CHECK(plan.outcome.objective.total_eur() == about((20 * 4 + 20 * 5) / 4.0));
}

TEST_CASE_FIXTURE(Workbench, "a ramp starts from the measured power and ends in time to stop") {
  area({100});
  converter(0, 200, {90});
  Converter& cheap = converter(0, 200, {10});
  cheap.ramp_mw = 30;
  cheap.previous_mw = 5;
  give(cheap, "committed", {1, 1, 1, 0});
  check_course(solve(fan(4), each_method()), cheap, Converter::power, {35, 60, 30, 0});
}

/// A MW above the target costs 25 EUR once, and saves 10 EUR in each stage that uses it.
TEST_CASE_FIXTURE(Workbench, "a peak is paid for once, and only if enough stages gain by it") {
  area({100, 90, 80, 70});
  converter(0, 200, {50});
  Converter& cheap = converter(0, 200, {10});
  give(cheap, "peak_target_mw", {60});
  grid.costs.peak_price = 25;
  const Plan plan = solve(fan(4), each_method());
  check_course(plan, cheap, Converter::power, {80, 80, 80, 70});
  CHECK(plan.outcome.objective[CostPart::peak] == about(500));
}

TEST_CASE_FIXTURE(Workbench,
                  "a closed period gets what remains of its energy, and an open one any") {
  area({100});
  converter(0, 200, {10});
  Converter& bound = converter(0, 60, {50, 50, 70, 60, 50});
  give(bound, "schedule_mw", {40});
  bound.delivered_mwh = 22;
  grid.market.gate_closure_minutes = 15;
  check_course(solve(fan(6, 1, 2), each_method()), bound, Converter::power, {12, 60, 0, 0, 0, 0});
}

TEST_CASE_FIXTURE(Workbench, "the first stage hedges over the scenarios by their probability") {
  const Area& trains = area({0, 0});
  converter(0, 200, {30, 100});
  const Battery& store = battery(0, 100, 100, 0);
  Fan three = fan(2, 3);
  three.probabilities = {0.5, 0.25, 0.25};
  for (const int m : {0, 1, 2}) three.set(trains.motoring_mw, 1, m, 20 * (m + 1));
  const Plan plan = solve(three, each_method());
  for (const int m : {0, 1, 2}) {
    check_course(plan, store, Battery::energy, {10}, m);
    check_course(plan, trains, Area::price, {30}, m);
  }
  CHECK(plan.outcome.objective.total_eur() == about((40 * 30 + 0.25 * 20 * 100) / 4));
}

TEST_CASE_FIXTURE(Workbench, "only a plan may burn energy in a full battery") {
  area({10});
  const Converter& link = converter(0, 200, {-500});
  Battery& store = battery(0, 40, 10, 10);
  store.charge_efficiency = 0.5;
  Controller controller(grid, 1, 1, each_method());
  State state = initial_state(grid);
  CHECK(controller.solve(fan(1), state).outcome.simultaneous_mw == about(20));

  const Plan& applied = controller.step(fan(1), state);
  CHECK(applied.outcome.status == Status::optimal);
  CHECK(applied.outcome.simultaneous_mw == 0);
  check_course(applied, link, Converter::power, {10});
  CHECK(state(store, Battery::stored) == about(10));
}

}  // namespace
}  // namespace railwatt::test
