#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "engine/qp/solver.hpp"
#include "model/error.hpp"
#include "model/formulation/program.hpp"
#include "model/nested/consensus.hpp"
#include "model/nested/local_area.hpp"
#include "model/nested/nested.hpp"

namespace railwatt::paper {
namespace {

using doctest::Approx;

void set(Grid& grid, InputId id, double value) {
  grid[id].series = Series::constant(value);
}

void add_line(Grid& grid, const char* id, int from, int to, double limit_mw) {
  Line& line = add<Line>(grid, id);
  line.from = from;
  line.to = to;
  line.susceptance_mw_per_rad = 4000;
  grid[line.limit_mw].series = Series::constant(limit_mw);
}

/// A triangle of equal lines. Area c needs 90 MW; a buys at 50 EUR/MWh and c generates at 80. Two
/// thirds of what a sends take the direct line, whose limit is 40 MW: a buys 60 and c makes 30. A
/// load at b relieves that line by a third for each MW that it takes from c, so its price is 65.
Grid triangle() {
  Grid grid;
  for (const char* id : {"a", "b", "c"}) add<Area>(grid, id);
  set(grid, grid.areas[2].motoring_mw, 90);
  add_line(grid, "ab", 0, 1, 100);
  add_line(grid, "bc", 1, 2, 100);
  add_line(grid, "ac", 0, 2, 40);
  const Converter& converter = add<Converter>(grid, "converter", 0);
  set(grid, converter.max_mw, 200);
  set(grid, converter.import_price, 50);
  const Plant& plant = add<Plant>(grid, "plant", 2);
  set(grid, plant.generation_max_mw, 100);
  set(grid, plant.generation_cost, 80);
  return grid;
}

State unmeasured(const Grid& grid) {
  return {std::vector(grid.state_names.size(), unknown)};
}

struct Nested {
  explicit Nested(const Grid& grid, const SolverOptions& options = {})
      : result(solve_nested({grid, Fan(grid, 2, 2), unmeasured(grid)}, options, plan)) {}

  Plan plan;
  NestedResult result;
};

TEST_CASE(
    "paper: the local dimension follows the paper's formula, less the variables that are fixed") {
  Grid grid = triangle();
  add<Battery>(grid, "battery", 0);
  add<Renewable>(grid, "solar", 0);
  add<Plant>(grid, "second", 2);
  constexpr int h = 5;
  constexpr int m = 3;
  // Fixed are the measured energy, and the peak excess of a converter without a target.
  const auto formula = [](int converter, int battery, int renewable, int plants, int degree,
                          int out) {
    return 3 * h * m * converter + 3 * h * m * battery + h * m * renewable + 2 * h * m * plants +
           2 * h * m + 2 * h * m * degree + h * m * out;
  };
  const auto dimension = [&](int area) {
    return local_program({grid, Fan(grid, h, m), unmeasured(grid)}, area, 1).problem.variables();
  };
  CHECK(dimension(0) == formula(1, 1, 1, 0, 2, 2));
  CHECK(dimension(1) == formula(0, 0, 0, 0, 2, 1));
  CHECK(dimension(2) == formula(0, 0, 0, 2, 2, 0));
}

TEST_CASE("paper: the whole program has the optimum found by hand, and regularises each copy") {
  Grid grid = triangle();
  const auto optimum = [&] {
    const Program program = whole_program({grid, Fan(grid, 1, 1), unmeasured(grid)});
    return qp::Solver(program.problem, {.tolerance = 1e-9}).solve().objective;
  };
  const double cost = 0.25 * (60 * 50 + 30 * 80);
  CHECK(optimum() == Approx(cost).epsilon(1e-8));
  grid.costs.regularization = 1e-3;
  const double assets = 2 * 60 * 60 + 30 * 30;
  const double flows = 2 * (40 * 40 + 2 * 20 * 20);
  const double angles = 3 * (0.005 * 0.005 + 0.01 * 0.01);
  CHECK(optimum() == Approx(cost + 1e-3 / 2 * (assets + flows + angles)).epsilon(1e-8));
}

TEST_CASE("paper: one round of coordination equals the formulas") {
  Consensus consensus(2, 0, 1, 10);
  const std::vector<double> angles{0.5, 1, 3};
  for (const int owner : {0, 1, 1}) {
    const int copy = consensus.add_copy(owner);
    consensus.angle_of_copy(copy)[0] = angles[copy];
  }
  const Consensus::Norms norms = consensus.update();
  CHECK(consensus.angle(0)[0] == 0);
  CHECK(consensus.angle(1)[0] == 2);
  CHECK(norms.primal_residual == Approx(1.5));
  CHECK(norms.dual_residual == Approx(10 * std::sqrt(2 * 2 * 2)));
  CHECK(norms.angles == Approx(std::sqrt(10.25)));
  CHECK(norms.multipliers == Approx(15));
  CHECK(norms.largest_mismatch_rad == 1);
  std::vector<double> cost{100};
  consensus.add_pull(2, cost);
  CHECK(cost[0] == 100 + 10 * 1 - 10 * 2);
}

TEST_CASE("paper: in each round the mismatch of the angles bounds that of the flows") {
  const Grid grid = triangle();
  constexpr double rho = 1e6;
  Consensus consensus(3, 0, 1, rho);
  std::vector<LocalArea> areas;
  std::vector<std::vector<std::string>> names;
  for (int i = 0; i < 3; ++i) {
    const LocalProgram program = local_program({grid, Fan(grid, 1, 1), unmeasured(grid)}, i, rho);
    names.push_back(program.names.variables);
    areas.emplace_back(program, rho, engine::Settings{.tolerance = 1e-9}, consensus);
  }
  const auto own_flow = [&](int area, const Line& line) {
    const auto place = std::ranges::find(names[area], line.id + ".flow_mw[0,0]");
    return areas[area].solution().x.at(place - names[area].begin());
  };

  double closest = 0;  // the largest share of the first bound that is used
  for (int round = 0; round < 30; ++round) {
    for (LocalArea& area : areas) area.solve(consensus);
    const double mismatch = consensus.update().largest_mismatch_rad;
    for (const Line& line : grid.lines) {
      const double b = line.susceptance(grid.network);
      const double agreed = b * (consensus.angle(line.from)[0] - consensus.angle(line.to)[0]);
      const double sent = own_flow(line.from, line);
      const double received = own_flow(line.to, line);
      const double error = std::max(std::abs(sent - agreed), std::abs(received - agreed));
      CHECK(error <= 2 * b * mismatch + 1e-6);
      CHECK(std::abs(sent - received) <= 4 * b * mismatch + 1e-6);
      closest = std::max(closest, error / (2 * b * mismatch));
    }
  }
  CHECK(closest > 0.5);
}

TEST_CASE("paper: nested finds dispatch, flows and prices, on any thread count") {
  const Grid grid = triangle();
  const Nested nested(grid, {.settings = {.threads = 1}});
  REQUIRE(nested.result == NestedResult::converged);
  const Plan& plan = nested.plan;
  for (int t = 0; t < 2; ++t) {
    CHECK(std::abs(plan(grid.converters[0], Converter::power, t, 1) - 60) < 0.02);
    CHECK(std::abs(plan(grid.plants[0], Plant::generation, t, 1) - 30) < 0.02);
    CHECK(std::abs(plan(grid.lines[2], Line::flow, t, 1) - 40) < 0.01);
    CHECK(plan(grid.areas[0], Area::angle, t, 1) == 0);
    for (const Area& area : grid.areas)
      CHECK(plan(area, Area::price, t, 1) == Approx(50 + 15 * area.area).epsilon(1e-2));
  }
  CHECK(Nested(grid, {.settings = {.threads = 3}}).plan.values == plan.values);
}

TEST_CASE("paper: nested tells a limit and a problem without solution from convergence") {
  Grid grid = triangle();
  std::vector<double> weights;
  const auto trace = [&](const engine::TraceRow& row) { weights.push_back(row.rho); };
  const Nested capped(grid,
                      {.settings = {.max_iterations = 3, .trace = trace}, .nested = {.rho = 1e5}});
  CHECK(capped.result == NestedResult::stopped);
  CHECK(weights == std::vector{1e5, 1e5, 1e5});
  CHECK_THROWS_AS(Nested(grid, {.nested = {.rho = 1e300}}), InputError);

  set(grid, grid.plants[0].generation_max_mw, 10);  // every area alone is still feasible
  CHECK(Nested(grid).result == NestedResult::infeasible);
}

}  // namespace
}  // namespace railwatt::paper
