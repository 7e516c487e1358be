#pragma once

#include <span>
#include <vector>

#include "engine/qp/problem.hpp"

namespace railwatt::qp {

/// The equations of an equilibrated problem at a point, numbered as in Problem::bounds.
struct Evaluation {
  /// For a variable the gradient Px + q + A'y, and for a row Ax.
  std::vector<double> values;
  /// What an error in each value is measured against: the sum of the sizes of its terms, plus the
  /// primal or dual unit for an equation whose terms all vanish.
  std::vector<double> sizes;
  /// 1, or the largest variable or term of a gradient if that is less.
  double primal_unit = 1;
  double dual_unit = 1;
  double objective = 0;
  double objective_size = 0;  ///< the sum of the sizes of its terms

  void evaluate(const Problem& problem, std::span<const double> x, std::span<const double> y);
  /// The typical size of a gradient's terms over that of a variable.
  [[nodiscard]] double dual_per_primal(std::span<const double> x) const;
};

}  // namespace railwatt::qp
