#pragma once

// The Newton system of both methods, for a diagonal Θ with entries from 0 to infinity:
//
//   [ P + Θ_variables      A'     ] [dx]
//   [       A         −1/Θ_rows   ] [dy]  =  b
//
// A variable with Θ = ∞ is held and a row with Θ = 0 is left out; their unknowns are zero. A row
// with Θ = ∞ is an equality. The factor is that of a regularised, quasi-definite matrix. It only
// preconditions a Krylov method on the system itself, so regularisation does not bias the steps.

#include <span>
#include <vector>

#include "engine/qp/kkt_matrix.hpp"

namespace railwatt::qp {

class KktSystem {
 public:
  /// The problem and the matrix must outlive the system, and nothing else may change the matrix.
  KktSystem(const Problem& problem, KktMatrix& matrix);

  /// `dual_per_primal` is the typical size of a multiplier over that of a variable, which is the
  /// unit of the regularisation. The factor is kept if Θ is the same as before. False if no
  /// regularisation gives a sound factor, or if the budget expires.
  [[nodiscard]] bool factorise(const std::vector<double>& theta, double dual_per_primal,
                               Budget& budget);

  /// Overwrites b with (dx, dy), and tries to meet each equation within its `allowed` error. If
  /// that is empty, the regularised solution is enough.
  void solve(std::span<double> b, std::span<const double> allowed);

 private:
  /// A correction to the solution, and its effect on the weighted residual.
  struct Direction {
    std::vector<double> move;
    std::vector<double> effect;
  };

  [[nodiscard]] bool is_left_out(int k) const;
  void weighted_product(std::span<const double> x, std::vector<double>& product) const;
  void refine(std::span<double> solution);

  const Problem& problem_;
  KktMatrix& matrix_;
  std::vector<double> theta_;   ///< of the factor; empty while there is none
  std::vector<double> shifts_;  ///< the part of the factor's diagonal that the system lacks
  std::vector<double> weights_;
  std::vector<double> residual_;  ///< weighted
  std::vector<double> product_;
  std::vector<Direction> directions_;
};

}  // namespace railwatt::qp
