#pragma once

#include <span>
#include <vector>

#include "engine/qp/problem.hpp"
#include "linalg/ldl.hpp"

namespace railwatt::qp {

/// Solves  (P + γI + C' S C) d = r  with C = [A; I] and a diagonal S ≥ 0 of stiffnesses, through
/// the quasi-definite matrix  [P + γI + S_bounds, A'; A, −1/S_rows]. Rows without stiffness are
/// zeroed in place, so one analysis serves every active set.
class NewtonSystem {
 public:
  /// The problem must outlive the system, with the same matrices.
  explicit NewtonSystem(const Problem& problem);

  /// Keeps the factor if nothing has changed. False if rounding has ruined it.
  [[nodiscard]] bool factorise(double gamma, const std::vector<double>& stiffness);

  /// Overwrites r with d.
  void solve(std::span<double> r);

  [[nodiscard]] int factorisations() const { return factorisations_; }
  /// Estimated multiplications in a solve with its passes over vectors, which is about what an
  /// iteration of the engine costs, and in a whole Newton step.
  [[nodiscard]] double solve_work() const { return solve_work_; }
  [[nodiscard]] double step_work() const { return step_work_; }

 private:
  const Problem& problem_;
  std::vector<int> places_;  ///< in matrix_: of the diagonal, then of P's entries, then of A's
  linalg::SparseMatrix matrix_;
  linalg::Ldl factor_;
  double gamma_ = 0;  ///< of the factor; 0 while there is none
  std::vector<double> stiffness_;
  std::vector<double> unknowns_;
  std::vector<double> correction_;
  int factorisations_ = 0;
  double solve_work_ = 0;
  double step_work_ = 0;
};

}  // namespace railwatt::qp
