#pragma once

#include <vector>

namespace railwatt::qp {

/// At an optimum  Px + q + A'y + z = 0. A multiplier is positive at an upper bound and negative at
/// a lower one.
struct Point {
  std::vector<double> x;
  std::vector<double> y;  ///< a multiplier for each row
  std::vector<double> z;  ///< a multiplier for each variable's bounds
};

/// How far a point is from an optimum. No relative measure depends on the units of a row, a
/// variable or the cost, and each row and variable is measured against its own terms, so a large
/// one hides no other.
struct Quality {
  double objective = 0;
  /// The largest violation of a row, over the size of its terms. The bounds on x hold exactly.
  double primal_residual = 0;
  /// The largest entry of Px + q + A'y + z, over the size of its terms.
  double dual_residual = 0;
  /// The terms of the duality gap, added without their signs, over |objective|.
  double gap = 0;
  double absolute_gap = 0;  ///< the same in the objective's units

  /// The largest of the three relative measures; infinite if one is NaN.
  [[nodiscard]] double error() const;
};

}  // namespace railwatt::qp
