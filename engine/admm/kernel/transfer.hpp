#pragma once

// Between the Iterate, which is in double precision, and the arrays of one tile.

#include "engine/admm/kernel/tile_view.hpp"

namespace railwatt::engine {
namespace {

/// y starts at zero, so that a run depends on nothing but what a warm start saves.
template <class P>
void load_tile(const TileTask& task) {
  const TileView<P> view(task);
  const Block& block = view.state.block;
  const Iterate& iterate = view.state.iterate;
  for (int j = 0; j < view.columns; ++j) {
    const P z = view.read(iterate.z, j);
    view.x0[j] = z;
    view.u[j] = view.w0[j] = z + view.proxes[j].inverse_rho * view.read(iterate.multipliers, j);
    if (const int unknown = view.state.projection.unknown(j); unknown >= 0) {
      view.unknowns[unknown] = z;
    }
    if (!view.shapes[j].bounds_by_lane) continue;
    view.lower[j] = view.read(block.lower, j);
    view.upper[j] = view.read(block.upper, j);
  }
  for (int k = 0; k < block.costs.lane_pieces.size(); ++k) {
    view.lane_pieces[k] = view.read(block.costs.lane_pieces, k);
  }
  for (int i = 0; i < view.rows; ++i) {
    view.right_side[i] = view.minus_b[i] = -view.read(block.rhs, i);
    view.unknowns[i] = 0;
  }
}

/// Keeps x and the multipliers  rho (z - u)  across a change of rho.
template <class P>
void restart_tile(const TileTask& task) {
  const TileView<P> view(task);
  for (int j = 0; j < view.columns; ++j) {
    const P ratio = view.state.previous_rho[j] * view.proxes[j].inverse_rho;
    const P x = view.x[j];
    view.x0[j] = x;
    view.u[j] = view.w0[j] = x + ratio * (view.z[j] - view.u[j]);
  }
}

/// A value at a rounded bound is recorded as the bound itself.
template <class P>
void record_z(const TileTask& task) {
  using Doubles = linalg::Pack<double, P::width>;
  const TileView<P> view(task);
  const Block& block = view.state.block;
  const int lane = task.tile.first_lane;
  for (int j = 0; j < view.columns; ++j) {
    double& recorded = view.state.iterate.z(j, lane);
    if constexpr (std::is_same_v<P, Doubles>) {
      view.z[j].store(recorded);
    } else {
      const bool by_lane = view.shapes[j].bounds_by_lane;
      P z = if_greater(view.z[j], by_lane ? view.lower[j] : view.proxes[j].lower, view.z[j],
                       -infinity);
      z = if_greater(by_lane ? view.upper[j] : view.proxes[j].upper, view.z[j], z, infinity);
      z.store(recorded);
      const Bounds hull = view.state.hulls[j];
      clamp(Doubles::load(recorded), by_lane ? Doubles::load(block.lower(j, lane)) : hull.lower,
            by_lane ? Doubles::load(block.upper(j, lane)) : hull.upper)
          .store(recorded);
    }
  }
}

template <class P>
void record_y(const TileTask& task) {
  const TileView<P> view(task);
  for (int i = 0; i < view.rows; ++i) view.write(view.state.iterate.y, i, view.unknowns[i]);
}

template <class P>
void record_multipliers(const TileTask& task) {
  const TileView<P> view(task);
  for (int j = 0; j < view.columns; ++j) {
    const P rho = view.state.rho[j];
    view.write(view.state.iterate.multipliers, j, rho * (view.z[j] - view.u[j]));
  }
}

}  // namespace
}  // namespace railwatt::engine
