#include "engine/admm/bound/epigraph.hpp"

#include <algorithm>

namespace railwatt::engine {
namespace {

bool is_slack(const BlockState& state, int j) {
  const Block& block = state.block;
  const int entry = block.a.starts[j];
  if (block.a.starts[j + 1] != entry + 1 || block.a.values[entry] == 0) return false;
  if (state.shapes[j].sharing != Sharing::none || state.shapes[j].kinks != 0) return false;
  const Piece& piece = block.costs.pieces[state.first_pieces[j]];
  return piece.slope == 0 && piece.curvature == 0;
}

}  // namespace

void EpigraphBounds::imply(const BlockState& state, int lanes, std::span<Bounds> implied) {
  std::ranges::copy(state.hulls, implied.begin());
  summarise_rows(state);
  for (int j = 0; j < state.block.a.columns; ++j) {
    if (implied[j].upper < infinity || state.shapes[j].sharing == Sharing::twin) continue;
    implied[j].upper = highest_useful(state, lanes, j);
  }
}

void EpigraphBounds::summarise_rows(const BlockState& state) {
  const linalg::SparseMatrix& a = state.block.a;
  rows_.assign(a.rows, {});
  for (int j = 0; j < a.columns; ++j) {
    if (!is_slack(state, j)) continue;
    int& slack = rows_[a.indices[a.starts[j]]].slack;
    if (slack < 0 || !is_finite(state.hulls[j])) slack = j;
  }
  for (int j = 0; j < a.columns; ++j) {
    const Bounds hull = state.hulls[j];
    for (int k = a.starts[j]; k < a.starts[j + 1]; ++k) {
      RowSummary& row = rows_[a.indices[k]];
      if (a.values[k] == 0 || row.slack < 0 || row.slack == j) continue;
      if (is_finite(hull)) {
        row.activity.lower += std::min(a.values[k] * hull.lower, a.values[k] * hull.upper);
        row.activity.upper += std::max(a.values[k] * hull.lower, a.values[k] * hull.upper);
      } else {
        ++row.unbounded;
      }
    }
  }
}

/// Infinity unless it is an epigraph column.
double EpigraphBounds::highest_useful(const BlockState& state, int lanes, int column) const {
  const Block& block = state.block;
  const linalg::SparseMatrix& a = block.a;
  double highest = 0;
  for (int k = a.starts[column]; k < a.starts[column + 1]; ++k) {
    const double coefficient = a.values[k];
    if (coefficient == 0) continue;
    const RowSummary& row = rows_[a.indices[k]];
    if (row.slack < 0 || row.slack == column || row.unbounded > 1) return infinity;
    const double of_slack = a.values[a.starts[row.slack]];
    const linalg::LaneArray& limits = coefficient * of_slack > 0 ? block.upper : block.lower;
    const double others = coefficient > 0 ? row.activity.lower : row.activity.upper;
    for (int lane = 0; lane < lanes; ++lane) {
      const double rest = block.rhs(a.indices[k], lane) - of_slack * limits(row.slack, lane);
      highest = std::max(highest, (rest - others) / coefficient);
    }
  }
  const int last = block.costs.curves[column].count - 1;
  for (int lane = 0; lane < lanes; ++lane) {
    const Piece piece = block.costs.piece(column, last, lane);
    if (piece.slope < 0) return infinity;
    highest = std::max({highest, block.lower(column, lane), last > 0 ? piece.from : 0});
  }
  return highest;
}

}  // namespace railwatt::engine
