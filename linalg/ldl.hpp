#pragma once

#include <memory>
#include <span>
#include <vector>

#include "linalg/sparse.hpp"

namespace railwatt::linalg {

class CholmodFactor;

/// The factor  K = L D L'  of a definite or quasi-definite matrix, laid out for many solves with
/// each factorisation. Only the constructor allocates, and separate objects may be used in
/// separate threads.
class Ldl {
 public:
  /// One entry of L below the diagonal. Its indices are those of K, so a solve permutes nothing.
  using Link = Triplet;

  Ldl();
  /// Analyses the pattern of K's upper triangle, which must hold the whole diagonal.
  explicit Ldl(const SparseMatrix& upper);
  Ldl(Ldl&&) noexcept;
  Ldl& operator=(Ldl&&) noexcept;
  ~Ldl();

  /// Factorises K with `values` in the analysed pattern. False on a zero or non-finite pivot.
  [[nodiscard]] bool factorise(std::span<const double> values);

  /// Overwrites `x` with K⁻¹ x.
  void solve(std::span<double> x) const;

  /// As many as K has negative eigenvalues.
  [[nodiscard]] int negative_pivots() const;

  /// L in an order that is valid forwards for L and backwards for L'.
  [[nodiscard]] std::span<const Link> links() const { return links_; }
  [[nodiscard]] std::span<const double> inverse_pivots() const { return inverse_pivots_; }

 private:
  void schedule_links();

  std::unique_ptr<CholmodFactor> factor_;
  std::vector<Link> links_;
  std::vector<int> schedule_;  ///< the factor's columns in the order of their links
  std::vector<double> inverse_pivots_;
};

}  // namespace railwatt::linalg
