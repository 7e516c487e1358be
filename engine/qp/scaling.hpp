#pragma once

#include <vector>

#include "engine/qp/kkt_matrix.hpp"
#include "engine/qp/point.hpp"
#include "engine/qp/problem.hpp"

namespace railwatt::qp {

/// Equilibration: the methods work on  c D P D,  c D q  and  E A D,  with diagonal D and E. The
/// scaled problem is nearly the same in whatever units the problem is given. Each factor is a power
/// of two, so scaling loses no digit.
class Scaling {
 public:
  /// Overwrites the matrix and its factor. If the budget expires, the scaling is merely poorer.
  Scaling(const Problem& problem, KktMatrix& matrix, Budget& budget);

  [[nodiscard]] Problem scaled(Problem problem) const;
  /// Overwrites the vectors of `scaled`, and leaves its matrices. False if one of the new values is
  /// so far from 1 that the problem needs a new scaling.
  [[nodiscard]] bool update_vectors(const Problem& problem, Problem& scaled) const;

  /// Empty parts stay empty.
  [[nodiscard]] Point scaled(Point point) const;
  [[nodiscard]] Point unscaled(Point point) const;
  [[nodiscard]] double cost() const { return cost_; }

 private:
  void fit_logarithms(const Problem& problem, KktMatrix& matrix, Budget& budget);
  void balance(const Problem& problem);

  std::vector<double> columns_;  ///< D
  std::vector<double> rows_;     ///< E
  double cost_ = 1;              ///< c
};

}  // namespace railwatt::qp
