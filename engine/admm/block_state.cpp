#include "engine/admm/block_state.hpp"

#include <algorithm>

namespace railwatt::engine {

BlockState::BlockState(Block& source, const linalg::LaneLayout& layout, ConsensusBuffer& mailbox)
    : block(source),
      projection(source, layout.width),
      iterate{.z = {source.a.columns, layout},
              .multipliers = {source.a.columns, layout},
              .relative_rho = std::vector(source.a.columns, 1.0),
              .y = {source.a.rows, layout},
              .slopes = {source.a.columns, layout}},
      w(source.a.columns, layout),
      w0(source.a.columns, layout),
      w0_residual(projection.size(), layout),
      x(source.a.columns, layout),
      x0(source.a.columns, layout),
      proxes(source.a.columns),
      first_pieces(source.a.columns),
      r(source.a.columns),
      inverse_r(source.a.columns),
      movements(source.a.columns),
      layout_(layout) {
  slots.reserve(block.columns.size());
  for (const ColumnTraits& column : block.columns) {
    slots.push_back(column.consensus >= 0 ? mailbox.take_slot(column.consensus) : commons);
    if (column.non_anticipative) ++commons;
  }
  for (auto& side : partial_means) side.resize(static_cast<std::size_t>(layout.tiles) * commons);
  stretches.reserve(block.columns.size());
  // With room for the two that the lexicographic solve may give a column.
  kinks.reserve(block.costs.pieces.size() + 2 * block.columns.size());
}

void BlockState::load() {
  for (linalg::LaneArray* array : {&block.lower, &block.upper, &block.rhs, &block.costs.lane_pieces,
                                   &iterate.z, &iterate.multipliers}) {
    array->pad();
  }
  std::ranges::copy(iterate.z.all(), x.all().begin());

  stretches.clear();
  for (int j = 0; j < block.a.columns; ++j) {
    const Stretch::Shape shape = describe(j);
    const bool continues = !stretches.empty() && stretches.back().shape == shape &&
                           (shape.copies == Stretch::Copies::one || slots[j] == slots[j - 1] + 1);
    if (!continues) stretches.push_back({.shape = shape, .begin = j, .slot = slots[j]});
    stretches.back().end = j + 1;
  }
}

/// Also notes the column's bounds, and leaves out the pieces that lie beyond them.
Stretch::Shape BlockState::describe(int column) {
  Stretch::Shape shape;
  if (block.columns[column].consensus >= 0) shape.copies = Stretch::Copies::tied;
  if (block.columns[column].non_anticipative && layout_.lanes > 1)
    shape.copies = Stretch::Copies::common;
  shape.heavy = projection.is_dense(column);

  const Bounds first_lane{block.lower(column), block.upper(column)};
  Bounds& hull = proxes[column].bounds = first_lane;
  for (int lane = 1; lane < layout_.lanes; ++lane) {
    const double lower = block.lower(column, lane);
    const double upper = block.upper(column, lane);
    if (lower == first_lane.lower && upper == first_lane.upper) continue;
    shape.bounds_by_lane = true;
    hull = {std::min(hull.lower, lower), std::max(hull.upper, upper)};
  }

  const Curve& curve = block.costs.curves[column];
  if (curve.by_lane) return shape;
  int first = curve.first;
  int last = curve.first + curve.count - 1;
  while (first < last && block.costs.pieces[last].from >= hull.upper) --last;
  while (first < last && block.costs.pieces[first + 1].from <= hull.lower) ++first;
  first_pieces[column] = first;
  const auto pieces = block.costs.pieces.begin();
  const auto bends_alike = [&](const Piece& piece) {
    return piece.curvature == pieces[last].curvature;
  };
  if (std::all_of(pieces + first, pieces + last, bends_alike)) shape.kinks = last - first;
  return shape;
}

Factor BlockState::weigh(double overall_rho) {
  kinks.clear();
  for (const Stretch& stretch : stretches) {
    for (int j = stretch.begin; j < stretch.end; ++j) {
      r[j] = overall_rho * block.columns[j].rho * iterate.relative_rho[j];
      inverse_r[j] = 1 / r[j];
      if (stretch.shape.kinks < 0) continue;
      const Piece* piece = &block.costs.pieces[first_pieces[j]];
      const double inverse = piece->curvature == 0 ? inverse_r[j] : 1 / (r[j] + piece->curvature);
      proxes[j].gain = 1 - piece->curvature * inverse;
      proxes[j].shift = piece->slope * inverse;
      for (int k = 1; k <= stretch.shape.kinks; ++k) {
        kinks.push_back({piece[k].from, (piece[k].slope - piece->slope) * inverse});
      }
    }
  }
  return projection.update(block, r);
}

}  // namespace railwatt::engine
