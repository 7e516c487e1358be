#pragma once

#include <span>
#include <vector>

#include "linalg/sparse.hpp"

namespace railwatt::qp {

/// A bound of this size or more counts as infinite, as in most solvers and QPS files.
inline constexpr double huge_bound = 1e20;

///   minimise  ½ x'Px + q'x + constant
///   subject to  row_lower ≤ Ax ≤ row_upper,  lower ≤ x ≤ upper
/// Equal bounds make an equality. A has a column for each variable even if it has no rows.
struct Problem {
  linalg::SparseMatrix p;  ///< the upper triangle of the positive semidefinite P
  std::vector<double> q;
  double constant = 0;
  linalg::SparseMatrix a;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  std::vector<double> lower;
  std::vector<double> upper;

  [[nodiscard]] int variables() const { return static_cast<int>(q.size()); }
  [[nodiscard]] int rows() const { return a.rows; }
};

/// New values for some parts of a Problem. An empty span leaves its part as it is.
struct Update {
  std::span<const double> p_values;  ///< in the pattern of Problem::p
  std::span<const double> q;
  std::span<const double> a_values;  ///< in the pattern of Problem::a
  std::span<const double> row_lower;
  std::span<const double> row_upper;
  std::span<const double> lower;
  std::span<const double> upper;
};

}  // namespace railwatt::qp
