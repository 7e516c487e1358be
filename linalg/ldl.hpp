#pragma once

#include <memory>
#include <span>
#include <vector>

#include "linalg/sparse.hpp"

namespace railwatt::linalg {

/// The factor  K = L D L'  of a definite or quasi-definite matrix, in a fill-reducing order.
/// CHOLMOD orders and factorises. Only the constructor allocates, and separate objects may be
/// used in separate threads.
class Ldl {
 public:
  /// One entry of L below the diagonal. Its indices are those of K times the stride, so a solve
  /// neither permutes nor multiplies them.
  using Link = Triplet;

  Ldl();
  /// Analyses the pattern of K's upper triangle, which must hold the whole diagonal.
  /// `stride` is the distance between the entries of the vectors that it will solve for.
  explicit Ldl(const SparseMatrix& upper, int stride = 1);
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
  struct Cholmod;

  void schedule_links();

  int stride_ = 1;
  std::unique_ptr<Cholmod> cholmod_;
  std::vector<Link> links_;
  std::vector<int> link_sources_;  ///< where CHOLMOD keeps each link's value
  std::vector<double> inverse_pivots_;
};

}  // namespace railwatt::linalg
