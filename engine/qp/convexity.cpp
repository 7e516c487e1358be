#include "engine/qp/convexity.hpp"

#include <cmath>
#include <vector>

#include "engine/qp/entries.hpp"
#include "linalg/ldl.hpp"

namespace railwatt::qp {

/// Scaled to a unit diagonal, the matrix is the same in any units. By Gershgorin's theorem, adding
/// `rounding` times each row's absolute sum to the diagonal outweighs errors of that relative size
/// in the entries. The signs of the pivots then decide.
bool is_semidefinite(const linalg::SparseMatrix& upper, std::span<const double> values) {
  constexpr double rounding = 5e-6;
  const int size = upper.columns;
  std::vector<double> root(size);  // of the diagonal; NaN where that is negative
  for_each_entry(upper, [&](int i, int j, int k) {
    if (i == j) root[j] = std::sqrt(values[k]);
  });

  std::vector<linalg::Triplet> shifted;
  std::vector<double> diagonal(size, 1 + rounding);
  bool minors_hold = true;  // those of sizes 1 and 2
  for_each_entry(upper, [&](int i, int j, int k) {
    if (values[k] == 0) return;
    const double entry = values[k] / root[i] / root[j];
    minors_hold = minors_hold && std::abs(entry) <= 1 + 2 * rounding;
    if (i == j) return;
    shifted.push_back({i, j, entry});
    diagonal[i] += rounding * std::abs(entry);
    diagonal[j] += rounding * std::abs(entry);
  });
  if (!minors_hold) return false;
  for (int j = 0; j < size; ++j) shifted.push_back({j, j, diagonal[j]});

  const linalg::SparseMatrix matrix = linalg::compress(size, size, shifted);
  linalg::Ldl factor(matrix);
  return factor.factorise(matrix.values) && factor.negative_pivots() == 0;
}

}  // namespace railwatt::qp
