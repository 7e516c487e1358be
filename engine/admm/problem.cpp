#include "engine/admm/problem.hpp"

#include <algorithm>
#include <utility>

namespace railwatt::engine {

void Costs::set(int column, std::span<const Piece> values) {
  const Curve& curve = curves[column];
  if (!curve.by_lane) {
    std::ranges::copy(values, pieces.begin() + curve.first);
    return;
  }
  int place = 3 * curve.first;
  for (const auto& [from, slope, curvature] : values) {
    for (const double value : {from, slope, curvature}) lane_pieces.fill(place++, value);
  }
}

void Costs::set(int column, int lane, std::span<const Piece> values) {
  int place = 3 * curves[column].first;
  for (const auto& [from, slope, curvature] : values) {
    for (const double value : {from, slope, curvature}) lane_pieces(place++, lane) = value;
  }
}

Piece Costs::piece(int column, int k, int lane) const {
  const Curve& curve = curves[column];
  if (!curve.by_lane) return pieces[curve.first + k];
  const int place = 3 * (curve.first + k);
  return {lane_pieces(place, lane), lane_pieces(place + 1, lane), lane_pieces(place + 2, lane)};
}

Block::Block(linalg::SparseMatrix constraints, const linalg::LaneLayout& layout)
    : a(std::move(constraints)),
      p(linalg::compress(a.columns, a.columns, {})),
      columns(a.columns),
      lower(a.columns, layout, -infinity),
      upper(a.columns, layout, infinity),
      rhs(a.rows, layout) {
  costs.pieces.resize(a.columns);
  costs.curves.reserve(a.columns);
  for (int j = 0; j < a.columns; ++j) costs.curves.push_back({.first = j});
}

int most_rows(const Problem& problem) {
  int rows = 0;
  for (const Block& block : problem.blocks) rows = std::max(rows, block.a.rows);
  return rows;
}

}  // namespace railwatt::engine
