#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

#include "synthesis/shaping.hpp"

using namespace railwatt::synthesis;
using doctest::Approx;

namespace {

void check_hour(const HourPower& found, const HourPower& expected) {
  for (int k = 0; k < 4; ++k) CHECK(found[k] == Approx(expected[k]).epsilon(1e-12));
}

/// Zero one time in four, else spread evenly over `decades` around one.
double draw(std::mt19937& random, double decades) {
  if (random() % 4 == 0) return 0;
  return std::pow(10, decades * std::uniform_real_distribution(-0.5, 0.5)(random));
}

HourPower draw_hour(std::mt19937& random, double decades) {
  HourPower hour{};
  for (double& value : hour) value = draw(random, decades);
  return hour;
}

ProjectionShaping draw_projection(std::mt19937& random) {
  ProjectionShaping projection{draw_hour(random, 2), draw(random, 4)};
  for (double& weight : projection.weights) weight += 0.1;
  return projection;
}

}  // namespace

TEST_CASE("the blend runs from flat to the raw shape") {
  check_hour(BlendShaping{1}({1, 3, 0, 4}, 10), {5, 15, 0, 20});
  check_hour(BlendShaping{0.5}({1, 3, 0, 4}, 10), {7.5, 12.5, 5, 15});
  check_hour(BlendShaping{0}({1, 3, 0, 4}, 10), {10, 10, 10, 10});
  check_hour(BlendShaping{1}({0, 0, 0, 0}, 10), {10, 10, 10, 10});
}

TEST_CASE("the projection shifts the raw shape and cuts it off at zero") {
  check_hour(ProjectionShaping{}({1, 3, 0, 4}, 10), {9, 11, 8, 12});
  check_hour(ProjectionShaping{}({1, 3, 0, 4}, 0.75), {0, 1, 0, 2});
  check_hour(ProjectionShaping{.weights = {1, 2, 2, 1}}({1, 1, 1, 1}, 2.5), {3, 2, 2, 3});
  // By symmetry (a, b, b, a), with  2a - b = 3  and  2b - a = 0.
  check_hour(ProjectionShaping{.smoothing = 1}({3, 0, 0, 3}, 1.5), {2, 1, 1, 2});
}

TEST_CASE("both methods conserve each hour's energy and are never negative") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 3000; ++trial) {
    const HourPower raw = draw_hour(random, 24);
    const double target = draw(random, 24);
    const BlendShaping blend{std::min(draw(random, 2), 1.0)};
    for (const HourPower& power : {blend(raw, target), draw_projection(random)(raw, target)}) {
      CHECK(std::ranges::min(power) >= 0);
      CHECK(std::abs(std::accumulate(power.begin(), power.end(), 0.0) / 4 - target) <=
            1e-14 * target);
    }
  }
}

TEST_CASE("the projection meets the conditions for an optimum") {
  std::mt19937 random(4);
  for (int trial = 0; trial < 2000; ++trial) {
    const HourPower raw = draw_hour(random, 3);
    const ProjectionShaping projection = draw_projection(random);
    const HourPower p = projection(raw, draw(random, 3));
    HourPower gradient{};
    for (int k = 0; k < 4; ++k) {
      const double bend = 2 * p[k] - p[std::max(k - 1, 0)] - p[std::min(k + 1, 3)];
      gradient[k] = projection.weights[k] * (p[k] - raw[k]) + projection.smoothing * bend;
    }
    // No power could move to a quarter-hour where it costs less.
    for (int k = 0; k < 4; ++k) {
      if (p[k] > 0) CHECK(gradient[k] == Approx(std::ranges::min(gradient)).epsilon(1e-8));
    }
  }
}

TEST_CASE("without targets each hour keeps its own mean") {
  std::vector<double> power{1, 3, 0, 4, 0, 0, 0, 20};
  shape(BlendShaping{0}, {}, power);
  CHECK(power == std::vector<double>{2, 2, 2, 2, 5, 5, 5, 5});
  shape(BlendShaping{1}, std::vector<double>{7, 0}, power);
  CHECK(power == std::vector<double>{7, 7, 7, 7, 0, 0, 0, 0});
}
