#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "linalg/sparse.hpp"

namespace railwatt::linalg {

/// CHOLMOD's simplicial factor  K = L D L'  of a definite or quasi-definite matrix, in a
/// fill-reducing order. Only the constructor and the first factorisation allocate.
class CholmodFactor {
 public:
  /// One column of the factor, numbered in the order of elimination.
  struct Column {
    double pivot = 0;
    std::span<const int> rows;  ///< below the diagonal, ascending
    std::span<const double> values;
  };

  /// Analyses the pattern of K's upper triangle, which must hold the whole diagonal. Throws
  /// std::length_error if the factor would have more entries than an int can count.
  explicit CholmodFactor(const SparseMatrix& upper);
  ~CholmodFactor();

  /// Factorises K with `values` in the analysed pattern. False on a zero or non-finite pivot, or
  /// if `stop` returns true; that is asked every few hundredths of a second.
  [[nodiscard]] bool factorise(std::span<const double> values,
                               const std::function<bool()>& stop = {});

  /// Overwrites `x` with K⁻¹ x.
  void solve(std::span<double> x);

  /// As many as K has negative eigenvalues.
  [[nodiscard]] int negative_pivots() const;

  /// The index in K of each column of the factor.
  [[nodiscard]] std::span<const int> order() const;
  [[nodiscard]] Column column(int j) const;

 private:
  struct Library;

  std::unique_ptr<Library> library_;
  SparseMatrix permuted_;
  std::vector<int> places_;  ///< of K's values in permuted_
  std::vector<double> work_;
  int rows_between_polls_ = 1;
};

}  // namespace railwatt::linalg
