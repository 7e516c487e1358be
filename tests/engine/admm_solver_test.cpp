#include "engine/admm/admm_solver.hpp"

#include <doctest/doctest.h>

#include <array>

#include "engine/infeasibility/detector.hpp"
#include "engine/infeasibility/lexicographic.hpp"

namespace railwatt::engine {
namespace {

using doctest::Approx;
using linalg::Isa;

/// One block with the row  Σ x_j = b,  and columns within [0, 10] at the given prices.
Block market(const linalg::LaneLayout& layout, const std::vector<double>& prices) {
  const auto columns = static_cast<int>(prices.size());
  std::vector<linalg::Triplet> row(columns);
  for (int j = 0; j < columns; ++j) row[j] = {0, j, 1};
  Block block(linalg::compress(1, columns, row), layout);
  for (int j = 0; j < columns; ++j) {
    block.lower.fill(j, 0);
    block.upper.fill(j, 10);
    block.costs.set(j, std::array{Piece{.slope = prices[j]}});
  }
  return block;
}

Problem one_market(const std::vector<double>& prices, double demand) {
  Problem problem;
  problem.blocks.push_back(market(problem.layout, prices));
  problem.blocks[0].rhs.fill(0, demand);
  return problem;
}

bool solve(AdmmSolver& admm, const Settings& settings = {}, double accuracy = 1e-8) {
  SolveStats stats;
  return admm.run(settings, stats, [&](const IterationInfo& info) {
    return info.primal_residual < accuracy && info.dual_residual < accuracy;
  });
}

TEST_CASE("columns fill in merit order, and the marginal one sets the price") {
  Problem problem = one_market({30, 10, 20}, 14);
  AdmmSolver admm(problem, 1);
  REQUIRE(solve(admm));
  const Iterate& found = admm.iterate(0);
  CHECK(found.z(0) == 0);
  CHECK(found.z(1) == 10);
  CHECK(found.z(2) == Approx(4));
  CHECK(found.y(0) == Approx(-20));
  CHECK(admm.primal_value().objective == Approx(180));
  CHECK(admm.lower_bound() == Approx(180));
}

/// The newsvendor: buy ahead at 11 or afterwards at 20, and throw away what is left. With demands
/// 1, 2, … 9 it pays to cover a demand that is reached with probability 11/20 or more, which is 5.
/// Each demand comes twice, so that the lanes fill a wide tile and a narrow one.
Problem newsvendor(Isa isa) {
  Problem problem{linalg::LaneLayout(18, isa), std::vector(18, 1.0 / 18)};
  Block& block = problem.blocks.emplace_back(market(problem.layout, {11, 20, 0}));
  block.columns[0].non_anticipative = true;
  block.a.values[2] = -1;
  for (int lane = 0; lane < 18; ++lane) block.rhs(0, lane) = lane % 9 + 1;
  return problem;
}

TEST_CASE("a non-anticipative column is one decision for all lanes, in every kernel") {
  for (const Isa isa : {Isa::portable, Isa::avx2, Isa::avx512}) {
    if (isa > linalg::widest_isa()) continue;
    for (const bool single : {false, true}) {
      INFO("instruction set ", isa, ", single precision ", single);
      Problem problem = newsvendor(isa);
      AdmmSolver admm(problem, 1);
      if (single) admm.allow_single_precision(1e-4);
      REQUIRE(solve(admm, {}, 1e-4));
      const double optimum = 55 + 20 * (1 + 2 + 3 + 4) / 9.0;
      const double decision = admm.iterate(0).z(0);
      CHECK(decision == Approx(5).epsilon(1e-4));
      CHECK(admm.iterate(0).z(0, 17) == decision);
      CHECK(admm.primal_value().objective == Approx(optimum).epsilon(1e-4));
      CHECK(admm.lower_bound() == Approx(optimum).epsilon(1e-4));
    }
  }
}

TEST_CASE("a run goes on in double precision where single precision cannot reach the accuracy") {
  Problem problem = newsvendor(linalg::widest_isa());
  for (int lane = 0; lane < 18; ++lane) problem.blocks[0].rhs(0, lane) += 0.1;
  for (const double announced_accuracy : {1e-8, 1.0}) {
    AdmmSolver admm(problem, 1);
    admm.allow_single_precision(announced_accuracy);
    SolveStats stats;
    REQUIRE(admm.run({}, stats, [&](const IterationInfo& info) {
      return info.dual_residual < 1e-9 && admm.primal_value().residual < 1e-9;
    }));
    CHECK(admm.iterate(0).z(0) == Approx(5.1).epsilon(1e-9));
  }
}

TEST_CASE("a scaled rho closes the rows and leaves the prices as they were") {
  Problem problem = one_market({30, 10, 20}, 14);
  AdmmSolver admm(problem, 1, {.test_interval = 4});
  double price = 0;
  SolveStats stats;
  REQUIRE(admm.run({}, stats, [&](const IterationInfo& info) {
    if (info.iterations > 4) return info.primal_residual < 1e-6;
    price = admm.iterate(0).y(0);
    admm.scale_rho(100);
    return false;
  }));
  CHECK(admm.iterate(0).y(0) == price);
  CHECK(admm.primal_value().residual < 1e-6);
}

TEST_CASE("two blocks agree on a tied column, and its bound parts their prices") {
  Problem problem;
  problem.consensus.resize(1);
  for (const double price : {10, 50}) {
    Block& block = problem.blocks.emplace_back(market(problem.layout, {price, 0}));
    block.columns[1].consensus = 0;
    block.upper.fill(1, 3);
    block.rhs.fill(0, 5);
  }
  problem.blocks[0].a.values[1] = -1;
  AdmmSolver admm(problem, 1);
  REQUIRE(solve(admm));
  CHECK(admm.iterate(0).z(0) == Approx(8));
  CHECK(admm.iterate(1).z(0) == Approx(2));
  CHECK(admm.iterate(0).y(0) == Approx(-10));
  CHECK(admm.iterate(1).y(0) == Approx(-50));
}

TEST_CASE("an interruption or a time limit ends a run at its first test") {
  Problem problem = one_market({30, 10, 20}, 14);
  AdmmSolver admm(problem, 1, {.test_interval = 1});
  CHECK_FALSE(solve(admm, {.interrupted = [] { return true; }}));
  CHECK_FALSE(solve(admm, {.time_limit_s = 0}));
  CHECK(solve(admm));
}

TEST_CASE("only a problem without a solution raises suspicion") {
  for (const double demand : {29.0, 31.0}) {
    Problem problem = one_market({30, 10, 20}, demand);
    AdmmSolver admm(problem, 1);
    InfeasibilityDetector watch(problem, nullptr);
    SolveStats stats;
    CHECK(admm.run({.max_iterations = 1000}, stats, [&](const IterationInfo& progress) {
      return watch.suspects(progress);
    }) == (demand > 30));
  }
}

TEST_CASE("bounds give way by rank, whatever the costs") {
  // Each column should stay below 2. The first to give way is by far the dearest.
  const std::vector<Elastic> elastics{{.column = 0, .rank = 0, .soft = {0, 2}},
                                      {.column = 1, .rank = 1, .soft = {0, 2}},
                                      {.column = 2, .rank = 2, .soft = {0, 2}}};
  const auto dispatch = [&](double demand) {
    Problem problem = one_market({1e6, 10, 1}, demand);
    AdmmSolver admm(problem, 1);
    SolveStats stats;
    REQUIRE(Lexicographic(problem, admm, nullptr).narrow(elastics, 3, 1e-6, {}, stats));
    REQUIRE(solve(admm));
    const linalg::LaneArray& z = admm.iterate(0).z;
    return std::array{z(0), z(1), z(2)};
  };
  for (const auto& [demand, first, second, third] : std::vector<std::array<double, 4>>{
           {3, 0, 1, 2}, {9, 5, 2, 2}, {17, 10, 5, 2}, {25, 10, 10, 5}}) {
    const std::array found = dispatch(demand);
    CHECK(found[0] == Approx(first));
    CHECK(found[1] == Approx(second));
    CHECK(found[2] == Approx(third));
  }
}

TEST_CASE("the face of the least violations follows a new demand and a bound that moves") {
  // The first column gives way as far as it can, the second takes the rest, and the third holds.
  const std::vector<Elastic> elastics{{.column = 0, .rank = 0, .soft = {0, 2}},
                                      {.column = 1, .rank = 1, .soft = {0, 2}},
                                      {.column = 2, .rank = 2, .soft = {0, 2}}};
  Problem problem = one_market({1e3, 10, 1}, 17);
  AdmmSolver admm(problem, 1);
  Face face(problem);
  SolveStats stats;
  REQUIRE(Lexicographic(problem, admm, nullptr, &face).narrow(elastics, 3, 1e-6, {}, stats));

  const Block later = one_market({1e3, 10, 1}, 19).blocks[0];
  Block& block = problem.blocks[0];
  block.rhs = later.rhs;
  block.lower = later.lower;
  block.upper = later.upper;
  block.upper.fill(0, 11);
  face.impose();
  REQUIRE(solve(admm));
  const linalg::LaneArray& z = admm.iterate(0).z;
  CHECK(z(0) == Approx(11));
  CHECK(z(1) == Approx(6));
  CHECK(z(2) == Approx(2));
}

}  // namespace
}  // namespace railwatt::engine
