#include "linalg/ldl.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <set>

#include "linalg/lane_solve.hpp"

namespace railwatt::linalg {
namespace {

using doctest::Approx;

/// The upper triangle of a diagonally dominant matrix whose last `negatives` pivots are negative.
std::vector<Triplet> quasi_definite(int size, int negatives, std::mt19937& random) {
  std::uniform_real_distribution<double> value(-1, 1);
  std::vector<Triplet> entries;
  std::vector<double> diagonal(size, 0.1);
  for (int k = 0; k < 3 * size; ++k) {
    const int i = static_cast<int>(random() % size);
    const int j = static_cast<int>(random() % size);
    if (i == j) continue;
    entries.push_back({std::min(i, j), std::max(i, j), value(random)});
    for (const int end : {i, j}) diagonal[end] += std::abs(entries.back().value);
  }
  for (int j = 0; j < size; ++j) {
    entries.push_back({j, j, j < size - negatives ? diagonal[j] : -diagonal[j]});
  }
  return entries;
}

std::vector<double> product(const std::vector<Triplet>& upper, const std::vector<double>& x) {
  std::vector<double> y(x.size());
  for (const auto& [i, j, value] : upper) {
    y[i] += value * x[j];
    if (i != j) y[j] += value * x[i];
  }
  return y;
}

TEST_CASE("the factor undoes a plain product, also after new values") {
  for (int seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const int size = 1 + 7 * seed;
    const int negatives = seed % 3 * size / 3;
    std::vector<Triplet> entries = quasi_definite(size, negatives, random);
    Ldl factor(compress(size, size, entries));
    for (const double growth : {1.0, 50.0}) {
      for (Triplet& entry : entries) entry.value *= entry.row == entry.column ? growth : 1;
      REQUIRE(factor.factorise(compress(size, size, entries).values));
      CHECK(factor.negative_pivots() == negatives);

      std::vector<double> x(size);
      for (double& value : x) value = std::normal_distribution<double>()(random);
      std::vector<double> solved = product(entries, x);
      factor.solve(solved);
      for (int j = 0; j < size; ++j) CHECK(solved[j] == Approx(x[j]).epsilon(1e-10));
    }
  }
}

TEST_CASE_TEMPLATE("a solve on packs treats each lane by itself", T, float, double) {
  std::mt19937 random(1);
  std::set<int> widths;
  for (int size = 1; size < 80; size += 3) {
    const std::vector<Triplet> entries = quasi_definite(size, size / 4, random);
    const SparseMatrix matrix = compress(size, size, entries);
    Ldl factor(matrix);
    REQUIRE(factor.factorise(matrix.values));
    LaneFactor lane_factor(factor);
    lane_factor.load(factor, std::is_same_v<T, float> ? Precision::float32 : Precision::float64);
    for (const LaneFactor::Panel& panel : lane_factor.panels()) widths.insert(panel.width);

    LaneArray lanes(size, LaneLayout(8));
    const auto solution = [](int j, int lane) { return 1.0 + (j + lane) % 11; };
    for (int lane = 0; lane < 8; ++lane) {
      std::vector<double> x(size);
      for (int j = 0; j < size; ++j) x[j] = solution(j, lane);
      const std::vector<double> b = product(entries, x);
      for (int j = 0; j < size; ++j) lanes(j, lane) = b[j];
    }
    std::vector<Pack<T, 8>> x(size);
    for (int j = 0; j < size; ++j) x[j] = Pack<T, 8>::load(lanes(j));
    solve(lane_factor, x.data());
    for (int j = 0; j < size; ++j) {
      x[j].store(lanes(j));
      for (int lane = 0; lane < 8; ++lane) CHECK(lanes(j, lane) == Approx(solution(j, lane)));
    }
  }
  CHECK(widths == std::set{1, 2, 3, 4});
}

TEST_CASE("a zero or NaN pivot is refused, and the factor can be used again") {
  const std::vector<Triplet> entries{{0, 0, 1}, {0, 1, 1}, {1, 1, 1}};
  Ldl factor(compress(2, 2, entries));
  CHECK_FALSE(factor.factorise(std::vector{1.0, 1.0, 1.0}));
  CHECK_FALSE(factor.factorise(std::vector{1.0, std::nan(""), 1.0}));
  REQUIRE(factor.factorise(std::vector{2.0, 1.0, 2.0}));
  std::vector x{4.0, 5.0};
  factor.solve(x);
  CHECK(x[0] == Approx(1));
  CHECK(x[1] == Approx(2));
}

TEST_CASE("a matrix that CHOLMOD refuses is not called a lack of memory") {
  const std::vector<Triplet> entries{{0, 0, 1}, {1, 1, 1}};
  CHECK_THROWS_WITH(Ldl(compress(3, 2, entries)), doctest::Contains("invalid"));
}

}  // namespace
}  // namespace railwatt::linalg
