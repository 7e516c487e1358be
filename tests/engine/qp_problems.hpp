#pragma once

#include <cmath>
#include <random>
#include <vector>

#include "engine/qp/problem.hpp"

namespace railwatt::qp {

using engine::infinity;
using Vector = std::vector<double>;
using Entries = std::vector<linalg::Triplet>;

/// With free variables.
inline Problem make(const Entries& p, const Vector& q, const Entries& a = {},
                    const Vector& row_lower = {}, const Vector& row_upper = {}) {
  const int n = static_cast<int>(q.size());
  return {.p = linalg::compress(n, n, p),
          .q = q,
          .a = linalg::compress(static_cast<int>(row_lower.size()), n, a),
          .row_lower = row_lower,
          .row_upper = row_upper,
          .lower = Vector(n, -infinity),
          .upper = Vector(n, infinity)};
}

/// A problem built around a point that meets its optimality conditions, with a singular P or none,
/// rows and columns in units up to `spread` apart, and some constraints active without a
/// multiplier.
class Planted {
 public:
  Planted(unsigned seed, int n, int m, double spread, bool linear = false) : random_(seed) {
    Vector unit(n);
    Vector x(n);
    for (int j = 0; j < n; ++j) x[j] = draw() * (unit[j] = std::pow(spread, draw() / 2));
    Entries p;
    for (int j = 0; j + 2 < n && !linear; j += 2) {  // (u + v/2)²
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

}  // namespace railwatt::qp
