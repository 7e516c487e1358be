#pragma once

#include "engine/admm/problem.hpp"
#include "linalg/pack.hpp"

namespace railwatt::engine {
namespace {

/// One piece of a column's φ in all lanes of a tile.
template <class P>
struct LanePiece {
  P from;
  P slope;
  P curvature;
};

template <class P>
LanePiece<P> lane_piece(const Costs& costs, const Curve& curve, int k, int tile) {
  using linalg::splat;
  if (curve.by_lane) {
    const P* values = linalg::packs<P>(costs.lane_pieces, tile) + 3 * (curve.first + k);
    return {values[0], values[1], values[2]};
  }
  const Piece& piece = costs.pieces[curve.first + k];
  return {splat<P>(piece.from), splat<P>(piece.slope), splat<P>(piece.curvature)};
}

}  // namespace
}  // namespace railwatt::engine
