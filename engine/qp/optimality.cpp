#include "engine/qp/optimality.hpp"

#include <algorithm>
#include <cmath>

#include "engine/qp/entries.hpp"

namespace railwatt::qp {
namespace {

/// A gap of this share of the objective's terms is rounding. An optimum of zero needs the
/// allowance.
constexpr double gap_rounding = 1e-14;

/// The share of a sum's terms by which changing the last digit of each can move it.
constexpr double sum_rounding = 1e-15;

/// The part of a residual that rounding cannot explain.
double beyond_rounding(double residual, double size) {
  return std::max(std::abs(residual) - sum_rounding * size, 0.0);
}

bool has_objective(const Problem& problem) {
  const auto nonzero = [](double value) { return value != 0; };
  return std::ranges::any_of(problem.q, nonzero) || std::ranges::any_of(problem.p.values, nonzero);
}

/// Far along a ray the terms of x'Px cancel, and their rounding errors can exceed the whole linear
/// part of the objective. Those errors then count against the point, and not as an allowance.
void set_gaps(Quality& quality, double gap, const Problem& problem, std::span<const double> x,
              const Evaluation& at) {
  const double unit = at.primal_unit * at.dual_unit;
  const double noise = gap_rounding * (at.objective_size + unit);
  const double linear_size = std::abs(problem.constant) + std::abs(dot(problem.q, x)) + unit;
  quality.absolute_gap = noise > linear_size / 100 ? gap + noise : std::max(gap - noise, 0.0);
  quality.gap = quality.absolute_gap / (std::abs(at.objective) + noise);
}

}  // namespace

double Quality::error() const {
  if (std::isnan(objective + primal_residual + dual_residual + gap)) return engine::infinity;
  return std::max({primal_residual, dual_residual, gap});
}

bool is_optimal(const Quality& quality, double tolerance) {
  return quality.error() <= tolerance && quality.primal_residual <= feasibility_tolerance &&
         quality.dual_residual <= feasibility_tolerance;
}

bool is_plainly_feasible(const Problem& problem, std::span<const double> x) {
  constexpr double most_violation = 1e-9;
  std::vector<double> rows(problem.rows());
  std::vector<double> errors(problem.rows());
  for_each_entry(problem.a, [&](int i, int j, int k) {
    rows[i] += problem.a.values[k] * x[j];
    errors[i] += sum_rounding * std::abs(problem.a.values[k] * x[j]);
  });
  for (int i = 0; i < problem.rows(); ++i) {
    for (const double row : {rows[i] - errors[i], rows[i] + errors[i]}) {
      const double nearest = std::clamp(row, problem.row_lower[i], problem.row_upper[i]);
      if (std::abs(row - nearest) > most_violation * (1 + std::abs(nearest))) return false;
    }
  }
  return true;
}

double admissible(double multiplier, engine::Bounds bounds) {
  return std::isinf(held_bound(multiplier, bounds)) ? 0 : multiplier;
}

/// With r = Px + q + A'y + z, the primal objective exceeds the dual by
/// x'r + Σ z_j (held bound − x_j) + Σ y_i (held bound − A_i x).
Quality assess(const Problem& problem, Point& point, Evaluation& at) {
  const int n = problem.variables();
  const int m = problem.rows();
  auto& [x, y, z] = point;
  z.resize(n);
  for (int j = 0; j < n; ++j) x[j] = std::clamp(x[j], problem.lower[j], problem.upper[j]);
  for (int i = 0; i < m; ++i) y[i] = admissible(y[i], problem.bounds(n + i));
  if (!has_objective(problem)) std::ranges::fill(y, 0);
  at.evaluate(problem, x, y);

  Quality quality{.objective = at.objective};
  double gap = 0;
  for (int i = 0; i < m; ++i) {
    const engine::Bounds bounds = problem.bounds(n + i);
    const double row = at.values[n + i];
    const double violation = row - std::clamp(row, bounds.lower, bounds.upper);
    include(quality.primal_residual, violation / at.sizes[n + i]);
    gap += std::abs(y[i]) * beyond_rounding(held_bound(y[i], bounds) - row, at.sizes[n + i]);
  }
  for (int j = 0; j < n; ++j) {
    const double gradient = at.values[j];
    const double distance = std::abs(held_bound(-gradient, problem.bounds(j)) - x[j]);
    const bool is_noise = std::abs(gradient) <= feasibility_tolerance * at.sizes[j];
    const bool held = distance == 0 || (std::isfinite(distance) && !is_noise);
    z[j] = held ? 0 - gradient : 0;
    include(quality.dual_residual, (gradient + z[j]) / at.sizes[j]);
    gap += beyond_rounding(gradient, at.sizes[j]) *
           (held ? distance : std::min(distance, std::abs(x[j])));
  }
  set_gaps(quality, gap, problem, x, at);
  return quality;
}

}  // namespace railwatt::qp
