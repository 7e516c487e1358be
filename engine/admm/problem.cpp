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

}  // namespace railwatt::engine
