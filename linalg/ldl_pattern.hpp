#pragma once

#include <vector>

#include "linalg/sparse.hpp"

namespace railwatt::linalg {

/// Where the entries of the factor  K = L D L'  lie. Rows go by their indices in K, so a solve
/// permutes nothing.
///
/// A supernode is a run of columns in which each has the rows of the one before, less that one's
/// diagonal. They share one list of rows, and so can be added up without looking at it.
struct LdlPattern {
  struct Column {
    int diagonal = 0;  ///< where its rows begin in `rows`,
    int end = 0;       ///< and where they end
    int offset = 0;    ///< the value for rows[k] is number offset + k; the diagonal's is the pivot
    int leader = 0;    ///< the first column of its supernode
  };

  LdlPattern() = default;
  /// From the pattern of K's upper triangle, which must hold the whole diagonal.
  explicit LdlPattern(const SparseMatrix& upper);

  std::vector<Column> columns;  ///< in the order of elimination
  std::vector<int> rows;        ///< of each supernode, in the order of elimination
  int values = 0;               ///< how many there are in L and D

  /// K's entries by column of the factor, from `starts[j]` to `starts[j + 1]`.
  struct Source {
    int entry = 0;  ///< among K's values
    int row = 0;
  };
  std::vector<Source> sources;
  std::vector<int> starts;
};

}  // namespace railwatt::linalg
