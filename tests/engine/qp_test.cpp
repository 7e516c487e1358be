#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <random>
#include <stdexcept>
#include <vector>

#include "engine/qp/line_search.hpp"
#include "engine/qp/solver.hpp"

namespace railwatt::qp {
namespace {

using doctest::Approx;
using doctest::Contains;
using engine::infinity;
using Vector = std::vector<double>;
using Entries = std::vector<linalg::Triplet>;

const engine::Settings tight{.tolerance = 1e-8};

/// With free variables.
Problem make(const Entries& p, const Vector& q, const Entries& a = {}, const Vector& row_lower = {},
             const Vector& row_upper = {}) {
  const int n = static_cast<int>(q.size());
  return {.p = linalg::compress(n, n, p),
          .q = q,
          .a = linalg::compress(static_cast<int>(row_lower.size()), n, a),
          .row_lower = row_lower,
          .row_upper = row_upper,
          .lower = Vector(n, -infinity),
          .upper = Vector(n, infinity)};
}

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

/// A problem built around a point that meets its optimality conditions, with a singular P, rows and
/// columns in units up to `spread` apart, and some constraints active without a multiplier.
class Planted {
 public:
  Planted(unsigned seed, int n, int m, double spread) : random_(seed) {
    Vector unit(n);
    Vector x(n);
    for (int j = 0; j < n; ++j) x[j] = draw() * (unit[j] = std::pow(spread, draw() / 2));
    Entries p;
    for (int j = 0; j + 2 < n; j += 2) {  // (u + v/2)²
      const double u = 1 / unit[j];
      const double v = 0.5 / unit[j + 1];
      p.insert(p.end(), {{j, j, u * u}, {j, j + 1, u * v}, {j + 1, j + 1, v * v}});
    }
    Entries a;
    Vector y(m);
    for (int i = 0; i < m; ++i) {
      y[i] = std::pow(spread, draw() / 2);
      for (int k = 0; k < 4; ++k) {
        const int j = static_cast<int>(random_() % n);
        a.push_back({i, j, draw() / y[i] / unit[j]});
      }
    }
    problem = make(p, Vector(n), a, Vector(m), Vector(m));
    Vector ax(m);
    linalg::add_product(problem.a, x, ax);
    for (int i = 0; i < m; ++i)
      y[i] *= plant(ax[i], 1 / y[i], problem.row_lower[i], problem.row_upper[i]);
    Vector px(n);
    Vector aty(n);
    linalg::add_symmetric_product(problem.p, x, px);
    linalg::add_transposed_product(problem.a, y, aty);
    for (int j = 0; j < n; ++j) {
      const double z = plant(x[j], unit[j], problem.lower[j], problem.upper[j]) / unit[j];
      problem.q[j] = -(px[j] + aty[j] + z);
      optimum += x[j] * (px[j] / 2 + problem.q[j]);
    }
  }

  Problem problem;
  double optimum = 0;

 private:
  double draw() { return static_cast<double>(random_()) / (1U << 31U) - 1; }

  /// Sets bounds around a value and returns a multiplier that fits them.
  double plant(double value, double unit, double& lower, double& upper) {
    const auto kind = random_() % 6;
    lower = kind <= 2 ? value : (kind == 3 ? -infinity : value - unit);
    upper = kind == 0 || kind == 3 ? value : (kind == 4 ? value + unit : infinity);
    if (kind == 0) return draw();
    if (kind == 1) return -std::abs(draw());
    return kind == 3 ? std::abs(draw()) : 0;
  }

  std::mt19937 random_;
};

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

TEST_CASE("qp: new vectors keep the factor, and a warm start saves iterations") {
  Solver fixed(small(), {.tolerance = 1e-8, .adaptive_rho = false}, Polishing::off);
  CHECK(fixed.solve().factorisations == 1);
  fixed.update({.q = Vector{1, 3}});
  const Solution moved = fixed.solve();
  CHECK(moved.factorisations == 0);
  check_near(moved.x, {0.7, 0.3});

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
  const Solution found = Solver(problem, {.trace = [&](const auto& row) { last = row; }}).solve();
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
  refused(make({{0, 0, 1e6}, {1, 1, -1e-9}}, {1, 1}), "not convex");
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

TEST_CASE("qp: the line search crosses kinks") {
  // The derivative is  slope + t + 2 max(t − 1, 0) + 3 min(t, 2).
  const std::vector<Penalty> penalties{{2, -2, infinity}, {3, -infinity, -6}};
  CHECK(line_minimum(-13, 1, penalties, Vector{1, 1}) == Approx(3));
  CHECK(line_minimum(-2, 1, penalties, Vector{1, 1}) == Approx(0.5));
}

}  // namespace
}  // namespace railwatt::qp
