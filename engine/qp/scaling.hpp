#pragma once

#include <vector>

#include "engine/qp/point.hpp"
#include "engine/qp/problem.hpp"

namespace railwatt::qp {

/// Equilibration: the methods work on D P D and E A D, with diagonal D and E that depend on the
/// matrices alone. Their entries are powers of two, so scaling loses no digit.
class Scaling {
 public:
  explicit Scaling(const Problem& problem);

  [[nodiscard]] Problem scaled(Problem problem) const;
  /// Overwrites the vectors of `scaled`, and leaves its matrices.
  void scale_vectors(const Problem& problem, Problem& scaled) const;

  /// Empty parts stay empty.
  [[nodiscard]] Point scaled(Point point) const;
  [[nodiscard]] Point unscaled(Point point) const;

 private:
  void balance(const Problem& problem);

  std::vector<double> columns_;  ///< D
  std::vector<double> rows_;     ///< E
};

}  // namespace railwatt::qp
