#pragma once

// The minimiser of  φ(z) + rho/2 (z - w)²  in each lane. Without bounds it lies in the last piece
// whose own minimiser is beyond that piece's start, or else at a kink.

#include "engine/admm/kernel/tile_view.hpp"

namespace railwatt::engine {
namespace {

/// With one curvature the pieces' minimisers descend, so each kink is one clamp.
template <class P>
P kinked_prox(const TileView<P>& view, int j, const P& w) {
  const P first = view.proxes[j].gain * w - view.proxes[j].shift;
  P z = first;
  const auto* kink = view.kinks + view.shapes[j].first_kink;
  for (const auto* end = kink + view.shapes[j].kinks; kink != end; ++kink) {
    z = max(min(z, kink->at), first - kink->drop);
  }
  return z;
}

template <class P>
P general_prox(const TileView<P>& view, int j, const P& w) {
  const Costs& costs = view.state.block.costs;
  const Curve curve = costs.curves[j];
  const P rho = view.state.rho[j];
  P z = 0;
  for (int k = curve.first; k < curve.first + curve.count; ++k) {
    const auto take_piece = [&](const P& from, const P& slope, const P& curvature) {
      const P own = w - (slope + curvature * w) / (rho + curvature);
      z = k == curve.first ? own : if_greater(own, from, own, min(z, from));
    };
    if (curve.by_lane) {
      const P* piece = view.lane_pieces + 3 * k;
      take_piece(piece[0], piece[1], piece[2]);
    } else {
      take_piece(costs.pieces[k].from, costs.pieces[k].slope, costs.pieces[k].curvature);
    }
  }
  return z;
}

template <class P>
P prox(const TileView<P>& view, int j, const P& w) {
  const P z = view.shapes[j].kinks >= 0 ? kinked_prox(view, j, w) : general_prox(view, j, w);
  if (view.shapes[j].bounds_by_lane) return clamp(z, view.lower[j], view.upper[j]);
  return clamp(z, view.proxes[j].lower, view.proxes[j].upper);
}

}  // namespace
}  // namespace railwatt::engine
