#pragma once

// The linear half of an iteration, for one block with the penalty parameters R = σ diag(ρ):
//
//   x = argmin ½ x'Px + ½ (x - u)' R (x - u)   subject to   A x = b,   with multipliers y.
//
// A sparse column (S) is eliminated by hand: x_j = u_j - a_j'y / R_j. A dense one (D), which P
// touches or which would fill the factor, stays an unknown. Each step solves for the change of
// (y, x_D), from what the last step's values leave over:
//
//   [ A_S ρ⁻¹ A_S'     -A_D      ] [ Δy / σ ]   [          A x - b            ]
//   [      ·        -(P / σ + ρ) ] [  Δx_D  ] = [ (P x + R (x - u) + A'y) / σ ]
//
// Every step thus refines the one before, which is what lets a factor in single precision serve.
// Without P, the overall σ can change without a new factor.

#include <span>
#include <vector>

#include "engine/admm/problem.hpp"
#include "linalg/ldl.hpp"

namespace railwatt::engine {

enum class Factor { kept, renewed, singular };

class Projection {
 public:
  /// Analyses the block's pattern. Nothing is allocated later.
  explicit Projection(const Block& block);

  /// Takes up the block's values, ρ and σ, and refactorises if the system has changed.
  [[nodiscard]] Factor update(const Block& block, std::span<const double> rho, double overall_rho);

  [[nodiscard]] bool is_dense(int column) const { return unknowns_[column] >= 0; }
  /// The position of a dense column in (y, x_D), and -1 for a sparse one.
  [[nodiscard]] int unknown(int column) const { return unknowns_[column]; }
  /// The length of (y, x_D).
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const linalg::Ldl& factor() const { return factor_; }

 private:
  template <class Add>
  void for_each_term(const Block& block, std::span<const double> rho, double overall_rho,
                     const Add& add) const;

  std::vector<int> unknowns_;
  int size_;
  std::vector<int> places_;  ///< of each term in the system's values
  std::vector<double> values_;
  std::vector<double> factorised_values_;
  linalg::Ldl factor_;
};

}  // namespace railwatt::engine
