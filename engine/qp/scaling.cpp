#include "engine/qp/scaling.hpp"

#include <algorithm>
#include <cmath>

#include "engine/qp/entries.hpp"

namespace railwatt::qp {
namespace {

constexpr int balancing_passes = 3;

// Weights in the fit, beside 1 for an entry of A.
constexpr double cost_weight = 0.1;
constexpr double forcing_weight = 0.1;  ///< of a bound that excludes zero
constexpr double loose_weight = 1e-3;   ///< of another bound, which may be a stand-in for infinity
constexpr double ridge = 1e-10;

/// Rounding noise, such as 1e-17 where zero was meant, would drag the fit far off. So a value
/// counts for little if it is tiny beside the largest of its kind. If only its units make it so, it
/// agrees with the other values, and its weight hardly matters.
double credence(double value, double largest) {
  constexpr double noise_ratio = 1e-13;
  constexpr double noise_weight = 1e-4;
  return std::abs(value) < noise_ratio * largest ? noise_weight : 1;
}

/// The largest entry of A in each column and row, numbered as in Problem::bounds.
std::vector<double> largest_entries(const Problem& problem) {
  std::vector<double> largest(problem.variables() + problem.rows());
  for_each_entry(problem.a, [&](int i, int j, int k) {
    for (const int end : {j, problem.variables() + i}) include(largest[end], problem.a.values[k]);
  });
  return largest;
}

/// The largest bound that excludes zero.
double largest_forcing_bound(const Problem& problem) {
  double largest = 0;
  for (int k = 0; k < problem.variables() + problem.rows(); ++k)
    largest = std::max({largest, problem.bounds(k).lower, -problem.bounds(k).upper});
  return largest;
}

double log_size(double value) {
  return std::log2(std::abs(value));
}

double power_of_two(double exponent) {
  return std::ldexp(1.0, static_cast<int>(std::clamp(std::round(exponent), -300.0, 300.0)));
}

/// Divides each factor by the root of its row's or column's size, unless that is empty.
void shrink(std::vector<double>& factors, const std::vector<double>& sizes) {
  for (std::size_t k = 0; k < factors.size(); ++k) {
    if (sizes[k] > 0) factors[k] /= std::sqrt(sizes[k]);
  }
}

}  // namespace

Scaling::Scaling(const Problem& problem, KktMatrix& matrix, Budget& budget)
    : columns_(problem.variables(), 1), rows_(problem.rows(), 1) {
  fit_logarithms(problem, matrix, budget);
  for (int pass = 0; pass < balancing_passes; ++pass) balance(problem);
  for (auto* factors : {&columns_, &rows_}) {
    for (double& factor : *factors) factor = power_of_two(std::log2(factor));
  }
}

/// Minimises the squared logarithms of the scaled entries (Curtis and Reid, 1972), here of A, q,
/// the bounds and P's diagonal. Unlike the result of Ruiz's method, that minimum does not depend on
/// the units. The unknowns are u = (log D, log E) and log c, and the normal equations are
///   K u + border · log c = right,   border' u + corner · log c = corner_right.
void Scaling::fit_logarithms(const Problem& problem, KktMatrix& matrix, Budget& budget) {
  const int n = problem.variables();
  std::vector<double> right(matrix.size());
  std::vector<double> border(matrix.size());
  double corner = ridge;
  double corner_right = 0;
  // Adds  weight · (power · u_k + cost_power · log c + log |value|)².
  const auto add = [&](double weight, int k, int power, int cost_power, double value) {
    if (value == 0 || std::isinf(value)) return;
    const double pull = -weight * log_size(value);
    matrix.diagonal(k) += weight * power * power;
    border[k] += weight * power * cost_power;
    corner += weight * cost_power;
    right[k] += power * pull;
    corner_right += cost_power * pull;
  };
  const std::vector<double> largest = largest_entries(problem);
  const auto weight_in_a = [&](int column, int row, double entry) {
    return entry == 0 ? 0 : credence(entry, std::min(largest[column], largest[row]));
  };
  matrix.assign(problem,
                [&](int i, int j, double entry) { return j >= n ? weight_in_a(i, j, entry) : 0; });
  for_each_entry(problem.a, [&](int i, int j, int k) {
    const double entry = problem.a.values[k];
    for (const int end : {j, n + i}) add(weight_in_a(j, n + i, entry), end, 1, 0, entry);
  });
  for_each_entry(problem.p, [&](int i, int j, int k) {
    if (i == j) add(cost_weight / 4, j, 2, 1, problem.p.values[k]);
  });
  const double largest_cost = max_norm(problem.q);
  for (int j = 0; j < n; ++j)
    add(cost_weight * credence(problem.q[j], largest_cost), j, 1, 1, problem.q[j]);
  const double largest_bound = largest_forcing_bound(problem);
  for (int k = 0; k < matrix.size(); ++k) {
    const auto add_bound = [&](double bound, bool forcing) {
      const double weight = forcing ? forcing_weight : loose_weight;
      add(weight * credence(bound, largest_bound), k, k < n ? -1 : 1, 0, bound);
    };
    const auto [lower, upper] = problem.bounds(k);
    add_bound(lower, lower > 0);
    add_bound(upper, upper < 0);
    matrix.diagonal(k) += ridge;
  }
  if (!matrix.factorise(0, budget)) return;

  std::vector<double> response = border;
  matrix.solve(response);
  matrix.solve(right);
  const double log_cost =
      (corner_right - dot(border, right)) / std::max(corner - dot(border, response), ridge);
  cost_ = power_of_two(log_cost);
  add_multiple(-log_cost, response, right);
  for (int k = 0; k < matrix.size(); ++k)
    (k < n ? columns_[k] : rows_[k - n]) = std::exp2(std::clamp(right[k], -300.0, 300.0));
}

/// A pass of Ruiz's method, which brings the largest entry in each row of [P A'; A 0] towards 1.
/// The fit alone balances only the mean logarithms, and can leave single entries large.
void Scaling::balance(const Problem& problem) {
  std::vector<double> column_sizes(columns_.size());
  std::vector<double> row_sizes(rows_.size());
  for_each_entry(problem.p, [&](int i, int j, int k) {
    const double entry = cost_ * problem.p.values[k] * columns_[i] * columns_[j];
    include(column_sizes[i], entry);
    include(column_sizes[j], entry);
  });
  for_each_entry(problem.a, [&](int i, int j, int k) {
    const double entry = problem.a.values[k] * rows_[i] * columns_[j];
    include(row_sizes[i], entry);
    include(column_sizes[j], entry);
  });
  shrink(rows_, row_sizes);
  shrink(columns_, column_sizes);
}

Problem Scaling::scaled(Problem problem) const {
  for_each_entry(problem.p, [&](int i, int j, int k) {
    problem.p.values[k] *= cost_ * columns_[i] * columns_[j];
  });
  for_each_entry(problem.a,
                 [&](int i, int j, int k) { problem.a.values[k] *= rows_[i] * columns_[j]; });
  problem.constant *= cost_;
  (void)update_vectors(problem, problem);
  return problem;
}

bool Scaling::update_vectors(const Problem& problem, Problem& scaled) const {
  constexpr double far = 1e6;
  bool suits = true;
  const auto set = [&](double& entry, double value) {
    const double size = std::abs(value);
    if (value != entry && std::isnormal(value) && (size > far || size < 1 / far)) suits = false;
    entry = value;
  };
  for (int j = 0; j < problem.variables(); ++j) {
    set(scaled.q[j], problem.q[j] * cost_ * columns_[j]);
    set(scaled.lower[j], problem.lower[j] / columns_[j]);
    set(scaled.upper[j], problem.upper[j] / columns_[j]);
  }
  for (int i = 0; i < problem.rows(); ++i) {
    set(scaled.row_lower[i], problem.row_lower[i] * rows_[i]);
    set(scaled.row_upper[i], problem.row_upper[i] * rows_[i]);
  }
  return suits;
}

Point Scaling::scaled(Point point) const {
  for (std::size_t j = 0; j < point.x.size(); ++j) point.x[j] /= columns_[j];
  for (std::size_t i = 0; i < point.y.size(); ++i) point.y[i] *= cost_ / rows_[i];
  for (std::size_t j = 0; j < point.z.size(); ++j) point.z[j] *= cost_ * columns_[j];
  return point;
}

Point Scaling::unscaled(Point point) const {
  for (std::size_t j = 0; j < point.x.size(); ++j) point.x[j] *= columns_[j];
  for (std::size_t i = 0; i < point.y.size(); ++i) point.y[i] /= cost_ / rows_[i];
  for (std::size_t j = 0; j < point.z.size(); ++j) point.z[j] /= cost_ * columns_[j];
  return point;
}

}  // namespace railwatt::qp
