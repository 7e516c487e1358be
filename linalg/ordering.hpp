#pragma once

#include <vector>

#include "linalg/sparse.hpp"

namespace railwatt::linalg {

/// An order of elimination for a symmetric matrix, in which each subtree of the elimination tree is
/// consecutive.
struct Ordering {
  std::vector<int> indices;  ///< by column of the factor: its index in the matrix
  std::vector<int> counts;   ///< by column of the factor: its entries, with the diagonal
};

/// CHOLMOD's approximate minimum degree, from the pattern of the upper triangle. Throws
/// std::length_error if the factor would have more entries than an int can count.
[[nodiscard]] Ordering fill_reducing_order(const SparseMatrix& upper);

}  // namespace railwatt::linalg
