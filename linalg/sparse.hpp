#pragma once

#include <span>
#include <vector>

namespace railwatt::linalg {

struct Triplet {
  int row = 0;
  int column = 0;
  double value = 0;
};

/// Compressed sparse columns. Rows ascend within a column and do not repeat.
struct SparseMatrix {
  int rows = 0;
  int columns = 0;
  std::vector<int> starts{0};  ///< column j is [starts[j], starts[j + 1])
  std::vector<int> indices;
  std::vector<double> values;

  [[nodiscard]] int nonzeros() const { return starts.back(); }
};

/// Sums repeated entries and keeps zeros, so the pattern does not depend on the values.
/// `places`, if given, receives each triplet's position in `values`.
[[nodiscard]] SparseMatrix compress(int rows, int columns, std::span<const Triplet> triplets,
                                    std::vector<int>* places = nullptr);

/// y += A x
void add_product(const SparseMatrix& a, std::span<const double> x, std::span<double> y);

/// y += A' x
void add_transposed_product(const SparseMatrix& a, std::span<const double> x, std::span<double> y);

/// y += S x, where `upper` is the upper triangle of the symmetric S.
void add_symmetric_product(const SparseMatrix& upper, std::span<const double> x,
                           std::span<double> y);

/// Calls `visit` with the row, the column and the place in `values` of each entry.
template <class Visit>
void for_each_entry(const SparseMatrix& matrix, const Visit& visit) {
  for (int j = 0; j < matrix.columns; ++j) {
    for (int k = matrix.starts[j]; k < matrix.starts[j + 1]; ++k) visit(matrix.indices[k], j, k);
  }
}

}  // namespace railwatt::linalg
