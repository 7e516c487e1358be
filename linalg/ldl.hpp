#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "linalg/ldl_pattern.hpp"

namespace railwatt::linalg {

/// The factor  K = L D L'  of a definite or quasi-definite matrix, in a fill-reducing order.
/// Only the constructor allocates, and separate objects may be used in separate threads.
///
/// It is computed column by column from the supernodes to the left. CHOLMOD
/// has supernodes only for definite matrices, and allocates in each factorisation.
class Ldl {
 public:
  /// One column of the factor. Its indices are those of K.
  struct Column {
    int index = 0;
    double pivot = 0;
    std::span<const int> rows;  ///< below the diagonal
    std::span<const double> values;
  };

  Ldl() = default;
  /// Analyses the pattern of K's upper triangle, which must hold the whole diagonal.
  explicit Ldl(const SparseMatrix& upper);

  /// Factorises K with `values` in the analysed pattern. False on a zero or non-finite pivot, or
  /// if `stop` returns true; that is asked every few hundredths of a second.
  [[nodiscard]] bool factorise(std::span<const double> values,
                               const std::function<bool()>& stop = {});

  /// Overwrites `x` with K⁻¹ x.
  void solve(std::span<double> x) const;

  /// As many as K has negative eigenvalues.
  [[nodiscard]] int negative_pivots() const;

  [[nodiscard]] int size() const { return static_cast<int>(pattern_.columns.size()); }
  /// `j` counts in the order of elimination.
  [[nodiscard]] Column column(int j) const {
    const LdlPattern::Column& own = pattern_.columns[j];
    const int* rows = &pattern_.rows[own.diagonal];
    const double* values = &values_[own.offset + own.diagonal];
    const std::size_t below = own.end - own.diagonal - 1;
    return {*rows, *values, {rows + 1, below}, {values + 1, below}};
  }

  [[nodiscard]] const LdlPattern& pattern() const { return pattern_; }
  [[nodiscard]] const double* values() const { return values_.get(); }

 private:
  /// A finished supernode, in the list of those that change the same column next.
  struct Waiting {
    int row = 0;    ///< that column's place in the supernode's rows
    int next = -1;  ///< the last column of another supernode
  };

  void enlist(int last, int row);
  void subtract_columns(int first, int end, int row, std::span<double> target);
  void subtract_supernode(int last, double* target);

  LdlPattern pattern_;
  std::unique_ptr<double[]> values_;  ///< untouched until a factorisation reaches them

  // Of the present factorisation.
  std::vector<int> first_waiting_;  ///< by index in K
  std::vector<Waiting> waiting_;    ///< by a supernode's last column
  std::vector<int> places_;         ///< by index in K: among the rows of the present supernode
  std::vector<double> update_;
  std::size_t multiplications_ = 0;  ///< since `stop` was asked
};

}  // namespace railwatt::linalg
