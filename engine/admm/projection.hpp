#pragma once

// The linear half of an iteration, for one block with weights R:
//
//   x = argmin ½ x'Px + ½ (x - v)' R (x - v)   subject to   A x = b,   with multipliers y.
//
// A light column is eliminated by hand: x_j = v_j - a_j'y / r_j. A heavy one, which P touches or
// which would fill the factor, stays an unknown, as ξ_j = r_j x_j. That leaves the quasi-definite
//
//   [ A_L R⁻¹ A_L'     -A_H R⁻¹       ] [ y ]         [ b ]               [ A_L   0 ]
//   [      ·       -R⁻¹ (P + R) R⁻¹   ] [ ξ ] = E u - [ 0 ],   with   E = [  0    I ],
//
// where u is v with the sign of its heavy columns turned. The reflection of v is then
//
//   2x - v = u - G (y, ξ),   where G is 2 R⁻¹ E' with the sign of its heavy rows turned.

#include <span>
#include <vector>

#include "engine/admm/problem.hpp"
#include "linalg/ldl.hpp"

namespace railwatt::engine {

enum class Factor { kept, renewed, singular };

class Projection {
 public:
  /// Analyses the block's pattern, for tiles of `width` lanes. Nothing is allocated later.
  explicit Projection(const Block& block, int width = 1);

  /// Takes up the block's values and the weights, and refactorises if they have changed.
  [[nodiscard]] Factor update(const Block& block, std::span<const double> weights);

  [[nodiscard]] bool is_dense(int column) const { return unknowns_[column] >= 0; }
  /// The length of (y, ξ).
  [[nodiscard]] int size() const { return size_; }

  // For linalg::subtract_product and linalg::solve on a tile.
  [[nodiscard]] std::span<const linalg::Triplet> minus_e() const { return minus_e_; }
  [[nodiscard]] std::span<const linalg::Triplet> g() const { return g_; }
  [[nodiscard]] const linalg::Ldl& factor() const { return factor_; }

 private:
  struct Source {
    int column = 0;
    int entry = -1;  ///< in A, if the column is light
  };

  void list_entries(const linalg::SparseMatrix& a, int width);
  template <class Add>
  void for_each_term(const Block& block, std::span<const double> weights, const Add& add) const;

  std::vector<int> unknowns_;  ///< by column: the position of its ξ, or -1 if it is light
  int size_;
  std::vector<linalg::Triplet> minus_e_;
  std::vector<linalg::Triplet> g_;
  std::vector<Source> sources_;  ///< of the entries of both
  std::vector<int> places_;      ///< of each term in the system's values
  std::vector<double> values_;
  std::vector<double> factorised_values_;
  linalg::Ldl factor_;
};

}  // namespace railwatt::engine
