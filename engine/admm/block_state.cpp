#include "engine/admm/block_state.hpp"

#include <algorithm>
#include <cstring>

namespace railwatt::engine {

using linalg::Precision;

Workspace::Workspace(const Block& block, int unknown_count, const linalg::LaneLayout& layout)
    : u(block.a.columns, layout),
      w0(block.a.columns, layout),
      z(block.a.columns, layout),
      x(block.a.columns, layout),
      x0(block.a.columns, layout),
      lower(block.a.columns, layout),
      upper(block.a.columns, layout),
      lane_pieces(block.costs.lane_pieces.size(), layout),
      minus_b(block.a.rows, layout),
      unknowns(unknown_count, layout),
      right_side(unknown_count, layout) {}

BlockState::BlockState(Block& source, const linalg::LaneLayout& layout, int tiles,
                       ConsensusBuffer& consensus)
    : block(source),
      projection(source),
      factor(projection.factor()),
      iterate{.z = {source.a.columns, layout},
              .multipliers = {source.a.columns, layout},
              .relative_rho = std::vector(source.a.columns, 1.0),
              .y = {source.a.rows, layout}},
      work(source, projection.size(), layout),
      shapes(source.a.columns),
      hulls(source.a.columns),
      first_pieces(source.a.columns),
      factor_rho(source.a.columns),
      rho(source.a.columns),
      previous_rho(source.a.columns),
      movements(static_cast<std::size_t>(tiles) * source.a.columns),
      lanes_(layout.lanes) {
  for (int j = 0; j < block.a.columns; ++j) {
    const ColumnTraits& column = block.columns[j];
    ColumnShape& shape = shapes[j];
    if (column.consensus >= 0) {
      shape = {.sharing = Sharing::twin, .slot = consensus.take_slot(column.consensus)};
    } else if (column.non_anticipative && lanes_ > 1) {
      shape = {.sharing = Sharing::lanes, .slot = non_anticipative++};
    }
    const int entries = block.a.starts[j + 1] - block.a.starts[j];
    if (shape.sharing != Sharing::none || projection.is_dense(j)) {
      deferred.push_back(j);
    } else {
      fused[entries <= most_unrolled_entries ? entries : 0].push_back(j);
    }
  }
  for (auto& side : partial_means) side.resize(static_cast<std::size_t>(tiles) * non_anticipative);
  for (const Precision precision : {Precision::float32, Precision::float64}) {
    constants.with(precision, [&](auto& numbers) {
      numbers.proxes.reserve(block.columns.size());
      // With room for the two that the lexicographic solve may give a column.
      numbers.kinks.reserve(block.costs.pieces.size() + 2 * block.columns.size());
      numbers.a_values.reserve(block.a.values.size());
    });
  }
}

void BlockState::describe_columns() {
  for (linalg::LaneArray* array : {&block.lower, &block.upper, &block.rhs, &block.costs.lane_pieces,
                                   &iterate.z, &iterate.multipliers}) {
    array->pad();
  }
  kinks_ = 0;
  for (int j = 0; j < block.a.columns; ++j) {
    describe_bounds(j);
    shapes[j].kinks = count_kinks(j);
    shapes[j].first_kink = kinks_;
    kinks_ += std::max(shapes[j].kinks, 0);
  }
}

void BlockState::describe_bounds(int column) {
  const double* lower = &block.lower(column);
  const double* upper = &block.upper(column);
  // An array equals itself shifted by one only if all its numbers are the same.
  const auto varies = [&](const double* lanes) {
    return std::memcmp(lanes, lanes + 1, (lanes_ - 1) * sizeof(double)) != 0;
  };
  const bool lower_varies = varies(lower);
  const bool upper_varies = varies(upper);
  shapes[column].bounds_by_lane = lower_varies || upper_varies;
  hulls[column] = {lower_varies ? *std::min_element(lower, lower + lanes_) : *lower,
                   upper_varies ? *std::max_element(upper, upper + lanes_) : *upper};
}

/// Leaves out the pieces that lie beyond the column's bounds.
int BlockState::count_kinks(int column) {
  const Curve& curve = block.costs.curves[column];
  if (curve.by_lane) return -1;
  const Piece* pieces = block.costs.pieces.data();
  int first = curve.first;
  int last = curve.first + curve.count - 1;
  while (first < last && pieces[last].from >= hulls[column].upper) --last;
  while (first < last && pieces[first + 1].from <= hulls[column].lower) ++first;
  first_pieces[column] = first;
  const auto bends_alike = [&](const Piece& piece) {
    return piece.curvature == pieces[last].curvature;
  };
  return std::all_of(pieces + first, pieces + last, bends_alike) ? last - first : -1;
}

Factor BlockState::update_factor(double overall, Precision precision) {
  for (int j = 0; j < block.a.columns; ++j) {
    factor_rho[j] = block.columns[j].rho * iterate.relative_rho[j];
  }
  const Factor outcome = projection.update(block, factor_rho, overall);
  factor.load(projection.factor(), precision);
  constants.with(precision, [&](auto& numbers) {
    numbers.a_values.assign(block.a.values.begin(), block.a.values.end());
  });
  return outcome;
}

void BlockState::update_proxes(double overall, Precision precision) {
  overall_rho = overall;
  std::swap(rho, previous_rho);
  constants.with(precision, [&]<class T>(StepConstants<T>& numbers) {
    numbers.proxes.resize(block.columns.size());
    numbers.kinks.resize(kinks_);
    for (int j = 0; j < block.a.columns; ++j) {
      rho[j] = overall * factor_rho[j];
      const double inverse_rho = 1 / rho[j];
      auto& prox = numbers.proxes[j];
      prox.inverse_rho = inverse_rho;
      prox.lower = hulls[j].lower;
      prox.upper = hulls[j].upper;
      if (shapes[j].kinks < 0) continue;
      const Piece* piece = &block.costs.pieces[first_pieces[j]];
      const double inverse = piece->curvature == 0 ? inverse_rho : 1 / (rho[j] + piece->curvature);
      prox.gain = 1 - piece->curvature * inverse;
      prox.shift = piece->slope * inverse;
      for (int k = 1; k <= shapes[j].kinks; ++k) {
        auto& kink = numbers.kinks[shapes[j].first_kink + k - 1];
        kink.at = piece[k].from;
        kink.drop = (piece[k].slope - piece->slope) * inverse;
      }
    }
  });
}

}  // namespace railwatt::engine
