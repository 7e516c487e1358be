// A status is a claim about the problem, so it must be right in any units and at any tolerance.

#include <doctest/doctest.h>

#include <cmath>
#include <random>

#include "engine/qp/entries.hpp"
#include "engine/qp/solver.hpp"
#include "tests/engine/qp_problems.hpp"

namespace railwatt::qp {
namespace {

/// The optimum is +infinity for an infeasible problem and −infinity for an unbounded one.
struct Known {
  Problem problem;
  double optimum = 0;
};

Entries entries_of(const linalg::SparseMatrix& matrix) {
  Entries entries;
  for_each_entry(matrix, [&](int i, int j, int k) { entries.push_back({i, j, matrix.values[k]}); });
  return entries;
}

/// Adds a row that demands a little more than the rows with an upper bound allow together.
Known contradicted(Problem problem) {
  Entries a = entries_of(problem.a);
  const int row = problem.rows();
  for (const auto& [i, j, value] : entries_of(problem.a)) {
    if (std::isfinite(problem.row_upper[i])) a.push_back({row, j, value});
  }
  double demand = 1e-3;
  for (const double upper : problem.row_upper) demand += std::isfinite(upper) ? upper : 0;
  problem.a = linalg::compress(row + 1, problem.variables(), a);
  problem.row_lower.push_back(demand);
  problem.row_upper.push_back(infinity);
  return {problem, infinity};
}

/// Adds u, v ≥ 0, which enter three rows and P only as u − 3v, and of which v earns a little.
Known with_ray(Problem problem) {
  const int u = problem.variables();
  const int v = u + 1;
  Entries a = entries_of(problem.a);
  for (const int i : {0, 1, 2}) a.insert(a.end(), {{i, u, 1.0 + i}, {i, v, -3.0 * (1 + i)}});
  Entries p = entries_of(problem.p);
  if (!p.empty()) p.insert(p.end(), {{u, u, 1}, {u, v, -3}, {v, v, 9}});
  problem.a = linalg::compress(problem.rows(), v + 1, a);
  problem.p = linalg::compress(v + 1, v + 1, p);
  problem.q.insert(problem.q.end(), {0, -1e-3});
  problem.lower.resize(v + 1, 0);
  problem.upper.resize(v + 1, infinity);
  return {problem, -infinity};
}

enum Rescaled : unsigned { columns = 1, rows = 2, cost = 4 };

/// Multiplies each of the chosen parts by a factor of its own between 1e-8 and 1e8.
Known rescaled(Known known, unsigned parts, std::mt19937& random) {
  const auto factors = [&](int count, Rescaled part) {
    Vector drawn(count, 1);
    if ((parts & part) == 0) return drawn;
    for (double& factor : drawn)
      factor = std::pow(10, static_cast<double>(random() % 161) / 10 - 8);
    return drawn;
  };
  Problem& problem = known.problem;
  const Vector d = factors(problem.variables(), columns);
  const Vector e = factors(problem.rows(), rows);
  const double c = factors(1, cost)[0];
  for_each_entry(problem.p, [&](int i, int j, int k) { problem.p.values[k] *= c * d[i] * d[j]; });
  for_each_entry(problem.a, [&](int i, int j, int k) { problem.a.values[k] *= e[i] * d[j]; });
  for (int j = 0; j < problem.variables(); ++j) {
    problem.q[j] *= c * d[j];
    problem.lower[j] /= d[j];
    problem.upper[j] /= d[j];
  }
  for (int i = 0; i < problem.rows(); ++i) {
    problem.row_lower[i] *= e[i];
    problem.row_upper[i] *= e[i];
  }
  problem.constant *= c;
  known.optimum *= c;
  return known;
}

/// False if the solver has stopped. Any other answer must be right.
bool is_decided(const Known& known, double tolerance = 1e-4) {
  const Solution found = Solver(known.problem, {.tolerance = tolerance}).solve();
  if (found.status == Status::stopped) return false;
  if (std::isinf(known.optimum)) {
    CHECK(found.objective == known.optimum);
  } else {
    CHECK(found.objective == doctest::Approx(known.optimum).epsilon(tolerance).scale(0));
  }
  return true;
}

void check_in_all_units(const Known& known, unsigned draws = 1) {
  std::mt19937 random(1);
  for (unsigned k = 0; k < 8 * draws; ++k) {
    CAPTURE(k);
    CHECK(is_decided(rescaled(known, k % 8, random)));
  }
}

/// With x ≥ 0.
Problem nonnegative(Problem problem) {
  problem.lower.assign(problem.variables(), 0);
  return problem;
}

/// Rows  x[i + 1] − growth · x[i]  within the bounds, and a cost on the last variable alone.
Problem growth_chain(int links, double growth, engine::Bounds bounds, double last_cost) {
  Entries a;
  for (int i = 0; i < links; ++i) a.insert(a.end(), {{i, i, -growth}, {i, i + 1, 1}});
  Vector q(links + 1);
  q.back() = last_cost;
  return nonnegative(make({}, q, a, Vector(links, bounds.lower), Vector(links, bounds.upper)));
}

TEST_CASE("qp status: seeded problems keep their answers when rescaled by 1e-8 to 1e8") {
  int solves = 0;
  int decided = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    const Planted planted(seed, 5 + static_cast<int>(seed), 3 + static_cast<int>(seed * 7 % 40), 1,
                          seed % 2 == 0);
    for (const Known& known : {Known{planted.problem, planted.optimum},
                               contradicted(planted.problem), with_ray(planted.problem)}) {
      for (unsigned parts = 0; parts < 8; ++parts, ++solves) {
        CAPTURE(seed);
        CAPTURE(parts);
        decided += is_decided(rescaled(known, parts, random), parts % 3 == 0 ? 1e-2 : 1e-6) ? 1 : 0;
      }
    }
  }
  CHECK(decided >= 0.99 * solves);
}

TEST_CASE("qp status: a cheap column or a tiny row is not overlooked") {
  check_in_all_units(
      {nonnegative(make({}, {-5e-5, 1}, {{0, 0, 1}, {0, 1, 1}}, {-infinity}, {1e7})), -500});
  check_in_all_units({nonnegative(make({}, {-5e-5, 1})), -infinity});
  check_in_all_units(
      {make({{0, 0, 1}, {1, 1, 1}}, {0, 0}, {{0, 0, 1e-8}, {0, 1, 1e-8}}, {1e-7}, {infinity}), 25});
}

TEST_CASE("qp status: a cost far below all others counts over a range as much wider") {
  constexpr int others = 30;
  for (const double cheap : {1e-6, 1e-10, 1e-14}) {
    CAPTURE(cheap);
    Vector q(others + 1, 1);
    q[0] = -cheap;
    Entries a;
    for (int j = 0; j <= others; ++j) a.push_back({0, j, 1});
    for (int j = 1; j <= others; ++j) a.push_back({1, j, 1});
    Problem problem = nonnegative(make({}, q, a, {1, 1}, {infinity, infinity}));
    CHECK(is_decided({problem, -infinity}));
    problem.upper[0] = 500 / cheap;
    CHECK((is_decided({problem, -499}) || cheap < 1e-12));
  }
}

TEST_CASE("qp status: an optimum of zero is found where the multipliers are not unique") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    Problem problem = nonnegative(Planted(seed, 40, 25, 1, true).problem);
    problem.upper.assign(40, infinity);
    Vector x(40);
    for (int j = 0; j < 40; ++j) (j % 2 == 0 ? x : problem.q)[j] = 1 + j / 7.0;
    for (int j = 0; j < 40; j += 2) problem.q[j] = 0;
    problem.row_lower.assign(25, 0);
    linalg::add_product(problem.a, x, problem.row_lower);
    problem.row_upper = problem.row_lower;
    const Solution found = Solver(problem).solve();
    CHECK(found.status == Status::optimal);
    CHECK(std::abs(found.objective) < 1e-9);
  }
}

TEST_CASE("qp status: growth along a chain is neither infeasible nor out of reach") {
  Problem tenfold = growth_chain(10, 10, {0, infinity}, 1);
  tenfold.lower[0] = 1;
  check_in_all_units({tenfold, 1e10});
  Problem doubling = growth_chain(20, 2, {-infinity, 0}, -1);
  doubling.upper[0] = 1;
  check_in_all_units({doubling, -1048576});
}

TEST_CASE("qp status: a nearly singular P still bounds the objective") {
  check_in_all_units({make({{0, 0, 1}, {0, 1, -1}, {1, 1, 1 + 1e-9}}, {0, -1}), -5e8});
}

TEST_CASE("qp status: tiny violations along a chain of rows do not pass for an optimum") {
  // The best convex fit to a symmetric concave arch is its mean. The arch itself has no cost, and
  // violates each row by only 8/n².
  for (const int n : {500, 3000}) {
    Entries p;
    Entries a;
    Vector q(n);
    double sum = 0;
    for (int j = 0; j < n; ++j) {
      const double t = j / (n - 1.0);
      q[j] = -4 * t * (1 - t);
      sum -= q[j];
      p.push_back({j, j, 1});
      if (j + 2 < n) a.insert(a.end(), {{j, j, 1}, {j, j + 1, -2}, {j, j + 2, 1}});
    }
    Problem fit = make(p, q, a, Vector(n - 2, 0), Vector(n - 2, infinity));
    fit.constant = dot(q, q) / 2;
    CHECK(is_decided({fit, fit.constant - sum * sum / n / 2}));
  }
}

TEST_CASE("qp status: a ray does not hide a small contradiction") {
  // u − v is both at least 1 + 1e-7 and at most 1, while the cost falls along u = v.
  const Entries a{{0, 0, 1}, {0, 1, -1}, {1, 0, 1}, {1, 1, -1}};
  check_in_all_units(
      {nonnegative(make({}, {-1, -1}, a, {1 + 1e-7, -infinity}, {infinity, 1})), infinity}, 100);
}

TEST_CASE("qp status: rounding noise where zero was meant does not spoil the scaling") {
  for (unsigned seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    const Planted planted(seed, 40, 30, 1, seed % 2 == 0);
    Problem problem = planted.problem;
    Entries a = entries_of(problem.a);
    // In a column without other entries, noise cannot be told from small units.
    for (int i = 0; i < problem.rows(); ++i) {
      const int column = a[3 * i].column;
      a.push_back({i, column, 1e-17});
    }
    problem.a = linalg::compress(problem.rows(), problem.variables(), a);
    CHECK(is_decided({problem, planted.optimum}));
  }
}

TEST_CASE("qp status: an update to far smaller costs is not lost in the old scaling") {
  Solver solver(nonnegative(make({}, {1, 1}, {{0, 0, 1}, {0, 1, 1}}, {-infinity}, {1})));
  CHECK(solver.solve().objective == 0);
  solver.update({.q = Vector{-1e-30, 1e-30}});
  CHECK(solver.solve().x[0] == doctest::Approx(1));
}

}  // namespace
}  // namespace railwatt::qp
