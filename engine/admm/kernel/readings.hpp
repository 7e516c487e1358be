#pragma once

// What is measured on the recorded iterate of one tile.

#include "engine/admm/kernel/kernel.hpp"
#include "engine/admm/kernel/pieces.hpp"
#include "engine/settings.hpp"
#include "linalg/pack.hpp"

namespace railwatt::engine {
namespace {

template <class P>
double expected(const Tile& tile, P value) {
  return linalg::sum(*linalg::packs<P>(tile.probabilities, tile.index) * value);
}

/// Sets y against A z - b.
template <class P>
void read_rows(const Tile& tile) {
  using linalg::abs, linalg::max, linalg::packs;
  const linalg::SparseMatrix& a = tile.state.block.a;
  const P* b = packs<P>(tile.state.block.rhs, tile.index);
  const P* z = packs<P>(tile.state.iterate.z, tile.index);
  P* residuals = packs<P>(tile.scratch.unknowns, 0);
  for (int i = 0; i < a.rows; ++i) residuals[i] = -b[i];
  for (int j = 0; j < a.columns; ++j) {
    for (int k = a.starts[j]; k < a.starts[j + 1]; ++k)
      residuals[a.indices[k]] += a.values[k] * z[j];
  }

  const P* y = packs<P>(tile.state.iterate.y, tile.index);
  P worst{};
  P dearest{};
  P worth{};
  for (int i = 0; i < a.rows; ++i) {
    worst = max(worst, abs(residuals[i]));
    dearest = max(dearest, abs(y[i]));
    worth += y[i] * residuals[i];
  }
  tile.readings.primal_residual = linalg::largest(worst);
  tile.readings.largest_price = linalg::largest(dearest);
  tile.readings.residual_worth = expected(tile, worth);
}

/// A column adds φ(z) to the objective, and to the gap what it would gain at its price by moving
/// to the best point within its bounds. Both are integrals of φ', taken piece by piece. Where a
/// bound is infinite, the best point is sought within the column's reach of z.
template <class P>
void read_costs(const Tile& tile) {
  using linalg::clamp, linalg::packs, linalg::splat;
  const Block& block = tile.state.block;
  const P* z = packs<P>(tile.state.iterate.z, tile.index);
  const P* x = packs<P>(tile.state.x, tile.index);
  const P* slopes = packs<P>(tile.state.iterate.slopes, tile.index);
  const P* lowers = packs<P>(block.lower, tile.index);
  const P* uppers = packs<P>(block.upper, tile.index);
  P objective{};
  P gap{};
  for (int j = 0; j < block.a.columns; ++j) {
    const Curve& curve = block.costs.curves[j];
    const double reach = block.columns[j].reach;
    const P lower = lowers[j] == -infinity ? z[j] - reach : lowers[j];
    const P upper = uppers[j] == infinity ? z[j] + reach : uppers[j];
    const P price = slopes[j] + tile.state.r[j] * (x[j] - z[j]);  // what y and its copies pay
    P end = splat<P>(infinity);
    for (int k = curve.count - 1; k >= 0; --k) {
      const auto piece = lane_piece<P>(block.costs, curve, k, tile.index);
      const P begin = k > 0 ? piece.from : splat<P>(-infinity);
      const auto rise = [&](P from, P to) {
        return (to - from) * (piece.slope + 0.5 * piece.curvature * (from + to));
      };
      const P here = clamp(z[j], begin, end);
      const P unbounded = (price - piece.slope) / (piece.curvature + 1e-100);
      const P best = clamp(clamp(unbounded, lower, upper), begin, end);
      objective += rise(clamp(P{}, begin, end), here);
      gap += price * (best - here) - rise(here, best);
      end = begin;
    }
  }
  tile.readings.objective = expected(tile, objective);
  tile.readings.gap = expected(tile, gap);
}

template <class P>
void read_movements(const Tile& tile) {
  using linalg::packs;
  BlockState& state = tile.state;
  const P* x = packs<P>(state.x, tile.index);
  const P* x0 = packs<P>(state.x0, tile.index);
  const P* w0 = packs<P>(state.w0, tile.index);
  const P* multipliers = packs<P>(state.iterate.multipliers, tile.index);
  for (int j = 0; j < state.block.a.columns; ++j) {
    const P primal = x[j] - x0[j];
    const P dual = state.inverse_r[j] * multipliers[j] - (w0[j] - x0[j]);
    state.movements[j].primal += expected(tile, primal * primal);
    state.movements[j].dual += expected(tile, dual * dual);
  }
}

}  // namespace
}  // namespace railwatt::engine
