#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/bounds.hpp"
#include "linalg/sparse.hpp"

namespace railwatt::qp {

/// A bound of this size or more counts as infinite, as in most solvers and QPS files.
inline constexpr double huge_bound = 1e20;
/// Squares and sums of larger coefficients could overflow.
inline constexpr double largest_coefficient = 1e50;

/// Infinite from huge_bound on.
[[nodiscard]] double widened(double bound);

/// Whether a real number lies within the bounds.
[[nodiscard]] bool is_interval(double lower, double upper);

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
  /// The bounds on entry k of (x, Ax): the variables come first, then the rows.
  [[nodiscard]] engine::Bounds bounds(int k) const {
    const int row = k - variables();
    if (row < 0) return {lower[k], upper[k]};
    return {row_lower[row], row_upper[row]};
  }
};

/// What files call a problem's variables and rows.
struct Names {
  std::vector<std::string> variables;
  std::vector<std::string> rows;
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

  [[nodiscard]] bool changes_matrices() const { return !p_values.empty() || !a_values.empty(); }
};

/// The problem with huge bounds widened. Throws std::invalid_argument if it is not well formed.
/// Convexity is left to the solver, because that test can take as long as a factorisation.
[[nodiscard]] Problem checked(Problem problem);

/// Checks the new values likewise, and changes nothing if it throws.
void apply(const Update& update, Problem& problem);

/// The constraints alone: its optima are the feasible points.
[[nodiscard]] Problem without_objective(Problem problem);

/// Throws std::invalid_argument unless there are `size` numbers of at most largest_coefficient.
void check_vector(std::string_view name, std::span<const double> values, int size);

}  // namespace railwatt::qp
