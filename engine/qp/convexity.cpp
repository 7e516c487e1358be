#include "engine/qp/convexity.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "engine/qp/entries.hpp"
#include "linalg/ldl.hpp"

namespace railwatt::qp {
namespace {

constexpr double six_digits = 5e-6;

/// The roots of the diagonal; NaN where that is negative.
std::vector<double> diagonal_roots(const linalg::SparseMatrix& p) {
  std::vector<double> roots(p.columns);
  for_each_entry(p, [&](int i, int j, int k) {
    if (i == j) roots[j] = std::sqrt(p.values[k]);
  });
  return roots;
}

/// In a semidefinite matrix, |P_ij| ≤ √P_ii √P_jj.
bool is_possible(double entry, double root_i, double root_j) {
  return entry == 0 || std::abs(entry) <= (1 + 2 * six_digits) * root_i * root_j;
}

[[noreturn]] void refuse() {
  throw std::invalid_argument("P is not positive semidefinite, so the problem is not convex");
}

}  // namespace

/// An entry may also be tiny because its variable has small units. It therefore has to be
/// negligible too when each bounded variable is measured against its largest bound.
void drop_rounding_noise(Problem& problem) {
  constexpr double noise = 1e-13;
  constexpr double negligible = 1e-9;
  linalg::SparseMatrix& p = problem.p;
  const auto reach = [&](int j) {
    const double largest = std::max(std::abs(problem.lower[j]), std::abs(problem.upper[j]));
    return std::isfinite(largest) ? largest : 1;
  };
  const auto effect = [&](int i, int j, int k) {
    return std::abs(p.values[k]) * reach(i) * reach(j);
  };
  const double largest_entry = max_norm(p.values);
  double largest_effect = 0;
  for_each_entry(p, [&](int i, int j, int k) { include(largest_effect, effect(i, j, k)); });
  const std::vector<double> roots = diagonal_roots(p);
  for_each_entry(p, [&](int i, int j, int k) {
    if (!is_possible(p.values[k], roots[i], roots[j]) &&
        std::abs(p.values[k]) <= noise * largest_entry &&
        effect(i, j, k) <= negligible * largest_effect)
      p.values[k] = 0;
  });
}

/// Scaled to a unit diagonal, the matrix is the same in any units. By Gershgorin's theorem, adding
/// `six_digits` times each row's absolute sum to the diagonal outweighs errors of that relative
/// size in the entries. Unless the diagonal dominates, the signs of the pivots then decide.
bool confirm_convexity(const Problem& problem, Budget& budget) {
  const linalg::SparseMatrix& p = problem.p;
  const std::vector<double> roots = diagonal_roots(p);
  std::vector<linalg::Triplet> shifted;
  std::vector<double> off_diagonal_sums(p.columns);
  for_each_entry(p, [&](int i, int j, int k) {
    if (!is_possible(p.values[k], roots[i], roots[j])) refuse();
    if (i == j || p.values[k] == 0) return;
    const double entry = p.values[k] / roots[i] / roots[j];
    shifted.push_back({i, j, entry});
    off_diagonal_sums[i] += std::abs(entry);
    off_diagonal_sums[j] += std::abs(entry);
  });
  if (max_norm(off_diagonal_sums) <= 1) return true;
  for (int j = 0; j < p.columns; ++j)
    shifted.push_back({j, j, 1 + six_digits * (1 + off_diagonal_sums[j])});

  const linalg::SparseMatrix matrix = linalg::compress(p.columns, p.columns, shifted);
  linalg::Ldl factor(matrix);
  const bool factorised = factor.factorise(matrix.values, budget.stop());
  if (!factorised && budget.expired()) return false;
  if (!factorised || factor.negative_pivots() > 0) refuse();
  return true;
}

}  // namespace railwatt::qp
