#include "engine/qp/optimality.hpp"

#include <algorithm>
#include <cmath>

#include "engine/qp/entries.hpp"
#include "engine/settings.hpp"

namespace railwatt::qp {
namespace {

/// An entry of a product. Where huge terms cancel, their rounding hides a smaller residual, so its
/// size is at least a millionth of theirs.
struct Sum {
  double value = 0;
  double magnitudes = 0;

  void add(double term) {
    value += term;
    magnitudes += std::abs(term);
  }
  [[nodiscard]] double size() const { return std::max(std::abs(value), 1e-6 * magnitudes); }
};

}  // namespace

double Quality::error() const {
  if (std::isnan(objective + primal_residual + dual_residual + gap)) return engine::infinity;
  return std::max({primal_residual, dual_residual, gap});
}

double admissible(double multiplier, double lower, double upper) {
  return std::isinf(held_bound(multiplier, lower, upper)) ? 0 : multiplier;
}

/// With r = Px + q + A'y + z, and z zero off the bounds, the primal objective exceeds the dual by
/// x'r + Σ y_i (held bound − A_i x).
Quality duality_gap(const Problem& problem, Point& point) {
  const int n = problem.variables();
  const int m = problem.rows();
  auto& [x, y, z] = point;
  z.resize(n);
  for (int j = 0; j < n; ++j) x[j] = std::clamp(x[j], problem.lower[j], problem.upper[j]);
  for (int i = 0; i < m; ++i) y[i] = admissible(y[i], problem.row_lower[i], problem.row_upper[i]);

  std::vector<Sum> ax(m);
  std::vector<Sum> px(n);
  std::vector<Sum> aty(n);
  for_each_entry(problem.a, [&](int i, int j, int k) {
    ax[i].add(problem.a.values[k] * x[j]);
    aty[j].add(problem.a.values[k] * y[i]);
  });
  for_each_entry(problem.p, [&](int i, int j, int k) {
    px[i].add(problem.p.values[k] * x[j]);
    if (i != j) px[j].add(problem.p.values[k] * x[i]);
  });

  Quality quality{.objective = problem.constant};
  for (int i = 0; i < m; ++i) {
    const double lower = problem.row_lower[i];
    const double upper = problem.row_upper[i];
    const double row = ax[i].value;
    include(quality.primal_residual, (row - std::clamp(row, lower, upper)) / (1 + ax[i].size()));
    quality.gap += std::abs(y[i] * (held_bound(y[i], lower, upper) - row));
  }
  for (int j = 0; j < n; ++j) {
    const double slope = px[j].value + problem.q[j] + aty[j].value;
    const bool held = x[j] == (slope < 0 ? problem.upper[j] : problem.lower[j]);
    z[j] = held ? -slope : 0;
    const double size = std::max({px[j].size(), std::abs(problem.q[j]), aty[j].size()});
    include(quality.dual_residual, (slope + z[j]) / (1 + size));
    quality.gap += std::abs(x[j] * (slope + z[j]));
    quality.objective += x[j] * (px[j].value / 2 + problem.q[j]);
  }
  quality.gap /= 1 + std::abs(quality.objective);
  return quality;
}

}  // namespace railwatt::qp
