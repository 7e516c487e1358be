#pragma once

// An epigraph column, such as a peak, has no upper bound, a cost that rises, and a slack without
// cost in each of its rows. Once it is so large that no slack is at its limit, whatever the other
// columns do, a lower value is feasible and no dearer. Some optimum thus stays below that point.

#include <span>
#include <vector>

#include "engine/admm/block_state.hpp"

namespace railwatt::engine {

class EpigraphBounds {
 public:
  /// For blocks of up to `rows` rows. Nothing is allocated later.
  explicit EpigraphBounds(int rows) { rows_.reserve(rows); }

  /// Writes the hulls of the block's columns, with an upper bound for each epigraph column.
  void imply(const BlockState& state, int lanes, std::span<Bounds> implied);

 private:
  struct RowSummary {
    int slack = -1;        ///< a column
    int unbounded = 0;     ///< columns other than the slack
    Bounds activity = {};  ///< of the remaining columns
  };

  void summarise_rows(const BlockState& state);
  [[nodiscard]] double highest_useful(const BlockState& state, int lanes, int column) const;

  std::vector<RowSummary> rows_;
};

}  // namespace railwatt::engine
