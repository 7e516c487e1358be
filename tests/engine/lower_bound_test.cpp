// The lower bound of problems whose columns lack bounds, against optima that are worked by hand.

#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "engine/admm/admm_solver.hpp"

namespace railwatt::engine {
namespace {

struct PricedColumn {
  Bounds bounds;
  double price = 0;
  std::vector<double> entries;  ///< by row
};

constexpr Bounds any_value{-infinity, infinity};

void add_block(Problem& problem, const std::vector<PricedColumn>& columns,
               const std::vector<double>& rhs) {
  const auto count = static_cast<int>(columns.size());
  const auto rows = static_cast<int>(rhs.size());
  std::vector<linalg::Triplet> entries;
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i < rows; ++i) {
      if (columns[j].entries[i] != 0) entries.push_back({i, j, columns[j].entries[i]});
    }
  }
  Block& block =
      problem.blocks.emplace_back(linalg::compress(rows, count, entries), problem.layout);
  for (int j = 0; j < count; ++j) {
    block.lower.fill(j, columns[j].bounds.lower);
    block.upper.fill(j, columns[j].bounds.upper);
    block.costs.set(j, std::array{Piece{.slope = columns[j].price}});
  }
  for (int i = 0; i < rows; ++i) block.rhs.fill(i, rhs[i]);
}

/// From several starts, no bound may exceed the optimum, and the last must reach it.
/// Returns whether every test had a finite one.
bool check_bounds(Problem& problem, double optimum) {
  bool always_finite = true;
  AdmmSolver admm(problem, 1, {.test_interval = 1});
  for (const double start : {0, 300, -300}) {
    admm.reset();
    for (int block = 0; block < std::ssize(problem.blocks); ++block) {
      for (double& z : admm.iterate(block).z.all()) z = start;
    }
    SolveStats stats;
    CHECK(admm.run({.max_iterations = 20'000}, stats, [&](const IterationInfo&) {
      const double bound = admm.lower_bound();
      REQUIRE(bound <= optimum + 1e-5);
      always_finite &= std::isfinite(bound);
      return bound > optimum - 1e-4;
    }));
  }
  return always_finite;
}

TEST_CASE("the bound holds at every test where all columns are boxed") {
  Problem problem;
  add_block(problem, {{{0, 10}, 30, {1}}, {{0, 10}, 10, {1}}, {{0, 10}, 20, {1}}}, {14});
  CHECK(check_bounds(problem, 10 * 10 + 4 * 20));
}

/// Loads of 8 and 4 are imported at 10 or generated at 20, and the peak import above 3 costs 15.
/// A peak of 4 saves twice 10 for that price, and a higher one only once.
TEST_CASE("a peak and its slacks need no bounds") {
  Problem problem;
  add_block(problem,
            {{{0, 10}, 10, {1, 0, 1, 0}},
             {{0, 10}, 10, {0, 1, 0, 1}},
             {{0, 10}, 20, {1, 0, 0, 0}},
             {{0, 10}, 20, {0, 1, 0, 0}},
             {{-infinity, 3}, 0, {0, 0, -1, 0}},
             {{-infinity, 3}, 0, {0, 0, 0, -1}},
             {{0, infinity}, 15, {0, 0, -1, -1}}},
            {8, 4, 0, 0});
  CHECK(check_bounds(problem, 8 * 10 + 4 * 20 + 15));
}

/// Two lines join two blocks. The first carries twice the flow of the second, and at most 4.
TEST_CASE("angles that two blocks share need no bounds and no reference") {
  Problem problem;
  problem.consensus.resize(4);
  for (const double sign : {-1, 1}) {
    add_block(problem,
              {{{-4, 4}, 0, {sign, sign}},
               {{-9, 9}, 0, {sign, -2 * sign}},
               {any_value, 0, {0, 1}},
               {any_value, 0, {0, -1}},
               {{0, 10}, 30 + 20 * sign, {1, 0}}},
              {sign > 0 ? 9.0 : 0.0, 0});
    for (int j = 0; j < 4; ++j) problem.blocks.back().columns[j].consensus = j;
  }
  CHECK(check_bounds(problem, 6 * 10 + 3 * 50));
}

/// What the plant at 10 leaves over or lacks costs 25 either way.
TEST_CASE("a column without bounds may be far from its kink") {
  Problem problem;
  add_block(problem, {{{0, 400}, 10, {1}}, {any_value, 0, {1}}}, {7});
  Costs& costs = problem.blocks[0].costs;
  costs.pieces.resize(3);
  costs.curves[1].count = 2;
  costs.set(1, std::array{Piece{.slope = -25}, Piece{.slope = 25}});
  CHECK(check_bounds(problem, 7 * 10));
}

/// Two stages draw 5 each from a store of a million, whose content is worth 30.1, or buy at 40.
/// The columns are the purchases, the draws, the releases, the spills and the changes of level.
TEST_CASE("far bounds do not hold back the bound in single precision") {
  Problem problem{linalg::LaneLayout(2), {0.5, 0.5}};
  constexpr Bounds level{-1e6, 1e6};
  add_block(problem,
            {{{0, 10}, 40, {1, 0, 0, 0, 0, 0}},
             {{0, 10}, 40, {0, 1, 0, 0, 0, 0}},
             {{0, 10}, 0, {1, 0, -1, 0, 0, 0}},
             {{0, 10}, 0, {0, 1, 0, -1, 0, 0}},
             {{0, 2e6}, 0, {0, 0, 1, 0, 1, 0}},
             {{0, 2e6}, 0, {0, 0, 0, 1, 0, 1}},
             {{0, infinity}, 0, {0, 0, -1, 0, 0, 0}},
             {{0, infinity}, 0, {0, 0, 0, -1, 0, 0}},
             {level, 0, {0, 0, 0, 0, 1, -1}},
             {level, -30.1, {0, 0, 0, 0, 0, 1}}},
            {5, 5, 0, 0, 0, 0});
  AdmmSolver admm(problem, 1, {.test_interval = 8, .sufficient_decay = 0.6});
  admm.allow_single_precision(0.01);
  SolveStats stats;
  REQUIRE(admm.run({}, stats, [](const IterationInfo& info) {
    return info.primal_residual < 1e-3 && info.dual_residual < 1e-3;
  }));
  CHECK(admm.lower_bound() == doctest::Approx(10 * 30.1).epsilon(1e-4));
}

TEST_CASE("columns whose bounds no row implies get a bound once their prices are in range") {
  Problem problem;
  add_block(problem, {{{0, infinity}, 20, {1, 1}}, {{0, infinity}, 30, {1, -1}}}, {14, 2});
  check_bounds(problem, 8 * 20 + 6 * 30);
}

}  // namespace
}  // namespace railwatt::engine
