#pragma once

// What a test reads from one tile, in the precision of the steps.

#include "engine/admm/kernel/tile_view.hpp"

namespace railwatt::engine {
namespace {

/// Also leaves x. It borrows the right side, which holds -b between two steps, for A z - b.
template <class P>
void measure(const TileTask& task) {
  using T = typename P::Number;
  const TileView<P> view(task);
  P residual = 0;
  P dual_residual = 0;
  P largest_value = 0;
  for (int j = 0; j < view.columns; ++j) {
    const auto column = view.column(j);
    const int unknown = view.state.projection.unknown(j);
    const P x = unknown >= 0 ? view.unknowns[unknown]
                             : view.u[j] - view.proxes[j].inverse_rho * column.dot(view.unknowns);
    const P z = view.z[j];
    const P weighted = static_cast<T>(view.state.rho[j]) * (x - z);
    residual += weighted * (x - z);
    dual_residual = max(dual_residual, abs(weighted));
    largest_value = max(largest_value, abs(z));
    view.x[j] = x;
    column.add_to(view.right_side, z);
  }

  P primal_residual = 0;
  P largest_price = 0;
  for (int i = 0; i < view.rows; ++i) {
    primal_residual = max(primal_residual, abs(view.right_side[i]));
    largest_price = max(largest_price, abs(view.unknowns[i]));
    view.right_side[i] = view.minus_b[i];
  }
  Residuals& residuals = task.residuals;
  residuals.residual = view.expected(residual);
  residuals.primal_residual = largest(primal_residual);
  residuals.dual_residual = largest(dual_residual);
  residuals.largest_price = largest(largest_price);
  residuals.largest_value = largest(largest_value);
}

/// w - z is z - u.
template <class P>
void measure_movements(const TileTask& task) {
  const TileView<P> view(task);
  Movement* movements = view.state.movements.data() + std::size_t{1} * task.index * view.columns;
  for (int j = 0; j < view.columns; ++j) {
    const P primal = view.x[j] - view.x0[j];
    const P dual = (view.z[j] - view.u[j]) - (view.w0[j] - view.x0[j]);
    movements[j] = {view.expected(primal * primal), view.expected(dual * dual)};
  }
}

}  // namespace
}  // namespace railwatt::engine
