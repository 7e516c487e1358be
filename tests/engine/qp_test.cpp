#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <stdexcept>
#include <vector>

#include "engine/qp/solver.hpp"
#include "tests/engine/qp_problems.hpp"

namespace railwatt::qp {
namespace {

using doctest::Approx;
using doctest::Contains;

const engine::Settings tight{.tolerance = 1e-8};

/// min 2x² + xy + y² + x + y  with  x + y = 1,  0 ≤ x, y ≤ 0.7. On the line the minimum is at
/// x = 1/4, so y is held at 0.7.
Problem small() {
  Problem problem =
      make({{0, 0, 4}, {0, 1, 1}, {1, 1, 2}}, {1, 1}, {{0, 0, 1}, {0, 1, 1}}, {1}, {1});
  problem.lower = {0, 0};
  problem.upper = {0.7, 0.7};
  return problem;
}

void check_near(const Vector& found, const Vector& expected, double within = 1e-6) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t k = 0; k < found.size(); ++k)
    CHECK(found[k] == Approx(expected[k]).epsilon(within));
}

TEST_CASE("qp: point, multipliers and objective equal those found by hand") {
  for (const Polishing polishing : {Polishing::on, Polishing::off}) {
    const Solution found = Solver(small(), tight, polishing).solve();
    CHECK(found.status == Status::optimal);
    check_near(found.x, {0.3, 0.7});
    check_near(found.y, {-2.9});
    check_near(found.z, {0, 0.2});
    CHECK(found.objective == Approx(1.88));
    CHECK(found.error() <= 1e-8);
    if (polishing == Polishing::off) CHECK(found.newton_steps == 0);
  }
}

TEST_CASE("qp: no constraints, none active, dependent rows and empty rows are fine") {
  const Entries p{{0, 0, 2}, {1, 1, 4}};
  check_near(Solver(make(p, {-2, 8})).solve().x, {1, -2});
  check_near(Solver(make(p, {-2, 8}, {{0, 0, 1}}, {-5, -1}, {1e30, 1})).solve().x, {1, -2});
  const Entries twice{{0, 0, 1}, {0, 1, 1}, {1, 0, 2}, {1, 1, 2}};
  check_near(Solver(make(p, {0, 0}, twice, {3, 6}, {3, 6}), tight).solve().x, {2, 1});
  CHECK(Solver(make({}, {0})).solve().status == Status::optimal);
}

TEST_CASE("qp: planted optima are found, whatever the units") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Planted planted(seed, 10 + static_cast<int>(seed), 40, seed % 2 == 0 ? 1 : 1e6);
    const Solution found = Solver(planted.problem, {.tolerance = 1e-7}).solve();
    REQUIRE(found.status == Status::optimal);
    CHECK(found.objective == Approx(planted.optimum).epsilon(1e-6));
  }
}

TEST_CASE("qp: an infeasible problem gets a certificate") {
  Problem problem = small();
  problem.row_lower = problem.row_upper = {1.401};
  Solver solver(problem, {.tolerance = 1e-6});
  const Solution found = solver.solve();
  REQUIRE(found.status == Status::infeasible);
  check_near(found.y, {-1});
  check_near(found.z, {1, 1});
  CHECK(found.objective == infinity);
  CHECK(std::isnan(found.x[0]));

  const Vector just_feasible{1.4};
  solver.update({.row_lower = just_feasible, .row_upper = just_feasible});
  check_near(solver.solve().x, {0.7, 0.7});
  CHECK(Solver(make({}, {0}, {}, {1}, {2})).solve().status == Status::infeasible);
}

TEST_CASE("qp: an unbounded problem gets a ray") {
  // (x − 2y)² − x falls along x = 2y, which x + y ≥ 1 allows.
  const Problem problem =
      make({{0, 0, 2}, {0, 1, -4}, {1, 1, 8}}, {-1, 0}, {{0, 0, 1}, {0, 1, 1}}, {1}, {infinity});
  const Solution found = Solver(problem).solve();
  REQUIRE(found.status == Status::unbounded);
  check_near(found.x, {1, 0.5});
  CHECK(found.objective == -infinity);
}

TEST_CASE("qp: a ray does not make an infeasible problem unbounded") {
  const Problem problem =
      make({}, {-1000, 0}, {{0, 1, 1}, {1, 1, 1}}, {0.01, -infinity}, {infinity, 0});
  CHECK(Solver(problem).solve().status == Status::infeasible);
}

TEST_CASE("qp: a distant optimum is neither unbounded nor infeasible") {
  const Solution flat = Solver(make({{0, 0, 1e-10}}, {-1}), tight).solve();
  REQUIRE(flat.status == Status::optimal);
  check_near(flat.x, {1e10});
  const Solution far = Solver(make({}, {1}, {{0, 0, 1e-9}}, {1}, {infinity}), tight).solve();
  REQUIRE(far.status == Status::optimal);
  check_near(far.x, {1e9});
}

TEST_CASE("qp: an update gives what a fresh set-up gives") {
  const Problem first = Planted(1, 30, 20, 10).problem;
  const Planted next(1, 30, 20, 1000);  // the same pattern
  const Problem& to = next.problem;
  Solver solver(first, tight);
  REQUIRE(solver.solve().status == Status::optimal);
  solver.update({to.p.values, to.q, to.a.values, to.row_lower, to.row_upper, to.lower, to.upper});
  CHECK(solver.solve().objective == Approx(next.optimum).epsilon(1e-7));
  solver.warm_start({});
  CHECK(solver.solve().x == Solver(to, tight).solve().x);
}

TEST_CASE(
    "qp: new vectors keep the factor while the active set holds, and a warm start saves "
    "iterations") {
  Solver solver(small(), tight);
  CHECK(solver.solve().factorisations > 1);
  solver.update({.q = Vector{1, 0.5}});
  const Solution held = solver.solve();
  CHECK(held.factorisations == 0);
  check_near(held.z, {0, 0.7});
  solver.update({.q = Vector{1, 3}});
  check_near(solver.solve().x, {0.7, 0.3});

  const Problem problem = Planted(2, 60, 40, 1).problem;
  const Solution cold = Solver(problem, tight).solve();
  Solver warm(problem, tight);
  warm.warm_start(cold.x, cold.y);
  CHECK(warm.solve().iterations < cold.iterations);
}

TEST_CASE("qp: a limit gives `stopped`, and the trace ends at the result") {
  const Problem problem = Planted(3, 60, 40, 1).problem;
  const Solution stopped = Solver(problem, {.max_iterations = 2}).solve();
  CHECK(stopped.status == Status::stopped);
  CHECK(stopped.iterations == 2);
  CHECK(Solver(problem, {.tolerance = 1e-12, .interrupted = [] { return true; }}).solve().status ==
        Status::stopped);

  engine::TraceRow last;
  const Solution found = Solver(small(), {.trace = [&](const auto& row) { last = row; }}).solve();
  CHECK(last.iteration == found.iterations);
  CHECK(last.objective == found.objective);
}

TEST_CASE("qp: a caller's error is named and changes nothing") {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  const auto refused = [](const Problem& problem, const char* cause) {
    CHECK_THROWS_WITH_AS(Solver{problem}, Contains(cause), std::invalid_argument);
  };
  refused(make({}, {}), "no variables");
  refused(make({}, {nan}), "entry 0 of q");
  refused(make({}, {1}, {{0, 0, infinity}}, {0}, {1}), "entry 0 of A");
  refused(make({}, {1}, {}, {2}, {1}), "row 0 has the lower bound 2");
  refused(make({}, {1}, {}, {nan}, {1}), "row 0");
  refused(make({{1, 0, 1}}, {1, 1}), "below the diagonal");
  refused(make({{0, 0, 1e6}, {1, 1, -1e-6}}, {1, 1}), "not convex");
  refused(make({{0, 1, 1e-9}}, {1, 1}), "not convex");
  refused(make({{0, 0, 1}, {1, 1, 1}, {2, 2, 1}, {0, 1, -0.51}, {0, 2, -0.51}, {1, 2, -0.51}},
               {0, 0, 0}),
          "not convex");
  Problem broken = small();
  broken.a.indices[1] = 7;
  refused(broken, "row indices in column 1 of A");

  Solver solver(small(), tight);
  CHECK_THROWS_AS(solver.update({.q = Vector{5, 5}, .lower = Vector{1, 0}}), std::invalid_argument);
  CHECK_THROWS_AS(solver.update({.p_values = Vector{1, 3, 1}}), std::invalid_argument);
  CHECK_THROWS_AS(solver.warm_start(Vector{1}), std::invalid_argument);
  CHECK(solver.solve().objective == Approx(1.88));
}

TEST_CASE("qp: rounding noise in P is dropped, unless its variable's range makes it matter") {
  Problem problem = make({{0, 0, 1}, {0, 1, 1e-16}, {1, 1, -1e-17}}, {-1, 1});
  problem.lower = {0, 0};
  problem.upper = {5, 5};
  CHECK(Solver(problem).solve().objective == Approx(-0.5));
  problem.upper = {5, 5e8};
  CHECK_THROWS_WITH_AS(Solver{problem}, Contains("not convex"), std::invalid_argument);
}

TEST_CASE("qp: an interruption ends a factorisation, and the solver can be used afterwards") {
  constexpr int n = 700;  // dense, so that the test of convexity is long enough to be polled
  Entries p;
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i <= j; ++i) p.push_back({i, j, i == j ? 2.0 : 1.0});
  }
  int polls = 0;
  Solver solver(make(p, Vector(n, -1)), {.interrupted = [&] { return ++polls > 0; }});
  CHECK(polls == 1);
  const Solution stopped = solver.solve();
  CHECK(stopped.status == Status::stopped);
  CHECK(stopped.iterations == 0);
  solver.update_settings({});
  CHECK(solver.solve().objective == Approx(-0.5 * n / (n + 1)));
}

}  // namespace
}  // namespace railwatt::qp
