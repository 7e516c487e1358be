#pragma once

// The minimiser of  φ(z) + r/2 (z - w)²  in each lane, before the bounds. It lies in the last piece
// whose own minimiser is beyond that piece's start, or else at a kink.

#include "engine/admm/block_state.hpp"
#include "engine/admm/kernel/pieces.hpp"

namespace railwatt::engine {
namespace {

/// With one curvature the pieces' minimisers descend, so each kink is one clamp.
template <class P>
P kinked_prox(P w, const Prox& prox, const Kink* kinks, int count) {
  const P first = prox.gain * w - prox.shift;
  P z = first;
#pragma GCC unroll 6
  for (int k = 0; k < count; ++k) {
    z = linalg::max(linalg::min(z, linalg::splat<P>(kinks[k].at)), first - kinks[k].drop);
  }
  return z;
}

template <class P>
P general_prox(P w, double r, const Costs& costs, const Curve& curve, int tile) {
  P z{};
  for (int k = 0; k < curve.count; ++k) {
    const auto piece = lane_piece<P>(costs, curve, k, tile);
    const P own = (r * w - piece.slope) / (r + piece.curvature);
    z = k == 0 ? own : own > piece.from ? own : linalg::min(z, piece.from);
  }
  return z;
}

}  // namespace
}  // namespace railwatt::engine
