#pragma once

// The linear half of an iteration, for one block with weights R:
//
//   x = argmin ½ x'Px + ½ (x - v)' R (x - v)   subject to   A x = b,   with multipliers y.
//
// A light column is eliminated by hand: x_j = v_j - a_j'y / r_j. A heavy one, which P touches or
// which would fill the factor, stays an unknown, as ξ_j = r_j x_j. That leaves the quasi-definite
//
//   [ A_L R⁻¹ A_L'     -A_H R⁻¹       ] [ y ]         [ b ]               [ A_L   0 ]
//   [      ·       -R⁻¹ (P + R) R⁻¹   ] [ ξ ] = E v - [ 0 ],   with   E = [  0   -I ],
//
// and the reflection  2x - v = ±v - 2 R⁻¹ E' (y, ξ),  where the sign is minus for heavy columns.

#include <span>
#include <vector>

#include "engine/problem.hpp"
#include "linalg/ldl.hpp"

namespace railwatt::engine {

enum class Factor { kept, renewed, singular };

class Projection {
 public:
  /// Analyses the block's pattern. Nothing is allocated later.
  explicit Projection(const Block& block);

  /// Takes up the block's values and the weights, and refactorises if they have changed.
  [[nodiscard]] Factor update(const Block& block, std::span<const double> weights);

  [[nodiscard]] bool is_heavy(int column) const { return unknowns_[column] >= 0; }
  [[nodiscard]] const linalg::SparseMatrix& e() const { return e_; }
  [[nodiscard]] const linalg::Ldl& factor() const { return factor_; }

 private:
  template <class Add>
  void for_each_term(const Block& block, std::span<const double> weights, const Add& add) const;

  std::vector<int> unknowns_;  ///< by column: the position of its ξ, or -1 if it is light
  linalg::SparseMatrix e_;
  std::vector<int> places_;  ///< of each term in the system's values
  std::vector<double> values_;
  std::vector<double> factorised_values_;
  linalg::Ldl factor_;
};

}  // namespace railwatt::engine
