// The kernels' prox against a plain search for the minimum, on every instruction set at hand.

#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "engine/admm/admm_solver.hpp"

namespace railwatt::engine {
namespace {

using linalg::Isa;

double uniform(std::mt19937& random, double low, double high) {
  return std::uniform_real_distribution(low, high)(random);
}

/// Convex: at each kink the derivative jumps upwards.
std::vector<Piece> random_curve(std::mt19937& random, int count) {
  std::vector<Piece> pieces;
  double from = uniform(random, -12, -4);
  double derivative = uniform(random, -20, 0);
  for (int k = 0; k < count; ++k) {
    const double curvature = random() % 2 == 0 ? 0 : uniform(random, 0, 2);
    pieces.push_back({from, derivative - curvature * from, curvature});
    const double length = uniform(random, 0.5, 5);
    from += length;
    derivative += curvature * length + uniform(random, 0, 8);
  }
  return pieces;
}

/// By bisection on  φ'(z) + r (z - w).
double plain_prox(const std::vector<Piece>& pieces, Bounds bounds, double r, double w) {
  for (int halvings = 0; halvings < 60; ++halvings) {
    const double z = (bounds.lower + bounds.upper) / 2;
    Piece piece = pieces.front();
    for (const Piece& next : pieces) piece = next.from <= z ? next : piece;
    (piece.slope + piece.curvature * z + r * (z - w) > 0 ? bounds.upper : bounds.lower) = z;
  }
  return bounds.lower;
}

/// Without rows or multipliers, the first iteration takes z to prox(z).
void check_first_iteration(const linalg::LaneLayout& layout, bool single, std::mt19937& random) {
  constexpr int columns = 24;
  constexpr int most_pieces = 6;
  Problem problem{layout, std::vector(layout.lanes, 1.0 / layout.lanes)};
  Block& block = problem.blocks.emplace_back(linalg::compress(0, columns, {}), layout);
  block.costs.pieces.resize(columns * most_pieces);
  block.costs.lane_pieces = linalg::LaneArray(3 * columns * most_pieces, layout);
  AdmmSolver admm(problem, 1);
  linalg::LaneArray expected(columns, layout);

  for (int j = 0; j < columns; ++j) {
    const Curve curve{j * most_pieces, 1 + j / 4, j % 2 == 1};
    const bool bounds_by_lane = j % 4 >= 2;
    block.costs.curves[j] = curve;
    const double r = block.columns[j].rho = uniform(random, 0.1, 10);
    std::vector<Piece> pieces = random_curve(random, curve.count);
    block.costs.set(j, pieces);
    Bounds bounds;
    for (int lane = 0; lane < layout.lanes; ++lane) {
      if (curve.by_lane) block.costs.set(j, lane, pieces = random_curve(random, curve.count));
      if (lane == 0 || bounds_by_lane) bounds = {uniform(random, -15, 0), uniform(random, 0, 15)};
      block.lower(j, lane) = bounds.lower;
      block.upper(j, lane) = bounds.upper;
      const double w = admm.iterate(0).z(j, lane) = uniform(random, -15, 15);
      expected(j, lane) = plain_prox(pieces, bounds, r, w);
    }
  }

  SolveStats stats;
  if (single) admm.allow_single_precision(1);
  const double epsilon = single ? 1e-5 : 1e-10;
  admm.run({.max_iterations = 1}, stats, [](const IterationInfo&) { return true; });
  for (int j = 0; j < columns; ++j) {
    for (int lane = 0; lane < layout.lanes; ++lane) {
      CHECK(admm.iterate(0).z(j, lane) == doctest::Approx(expected(j, lane)).epsilon(epsilon));
    }
  }
}

TEST_CASE("the prox minimises any convex piecewise linear-quadratic cost within its bounds") {
  std::mt19937 random(7);
  for (const Isa isa : {Isa::portable, Isa::avx2, Isa::avx512}) {
    if (isa > linalg::widest_isa()) continue;
    for (const int lanes : {1, 2, 8, 13, 21}) {
      CAPTURE(isa);
      CAPTURE(lanes);
      for (int round = 0; round < 6; ++round) {
        check_first_iteration(linalg::LaneLayout(lanes, isa), round % 2 == 1, random);
      }
    }
  }
}

}  // namespace
}  // namespace railwatt::engine
