#pragma once

// One step on one tile, in the notation of admm_solver.hpp and projection.hpp.
//
// With  g = a_j'y / rho,  a sparse column has  x = u - g.  One pass takes each column from there
// through the Halpern step and the prox to its next u, and adds its share of the next right side,
// for which the same g serves. A deferred column stops half-way, and project() completes it.

#include <algorithm>

#include "engine/admm/kernel/prox.hpp"
#include "linalg/lane_solve.hpp"

namespace railwatt::engine {
namespace {

/// Leaves w where the other copies of the column will look for it.
template <class P>
void post(const TileView<P>& view, const ColumnShape& shape, const P& w) {
  ConsensusBuffer& consensus = view.task.consensus;
  if (shape.sharing == Sharing::twin) {
    view.write(consensus.outgoing(), shape.slot, w);
  } else if (shape.sharing == Sharing::lanes) {
    const int place = view.task.index * view.state.non_anticipative + shape.slot;
    view.state.partial_means[1 - consensus.side()][place] = view.expected(w);
  }
}

/// Step k after a restart, for one column after another.
template <class P>
struct HalpernStep {
  using T = typename P::Number;

  /// The new w, from  2x - u.  The first step takes w from w₀ to w₀ + x - z.
  [[nodiscard]] P blend(const TileView<P>& view, int j, const P& reflected) {
    const P w0 = view.w0[j];
    const P move = alpha * (reflected - w0);
    if (k == 0) first_residual += static_cast<T>(view.state.rho[j]) * move * move;
    return w0 + move;
  }

  int k;
  P alpha = (k + 1.0) / (k + 2.0);
  P first_residual = 0;
};

template <int Entries, class P>
void advance_fused_columns(const TileView<P>& view, HalpernStep<P>& step, bool keep_z) {
  for (const int j : view.state.fused[Entries]) {
    const auto column = view.template column<Entries>(j);
    const P g = view.proxes[j].inverse_rho * column.dot(view.unknowns);
    const P w = step.blend(view, j, view.u[j] - 2 * g);
    const P z = prox(view, j, w);
    const P u = 2 * z - w;
    view.u[j] = u;
    if (keep_z) view.z[j] = z;
    column.add_to(view.right_side, u - g);
  }
  if constexpr (Entries < most_unrolled_entries) {
    advance_fused_columns<Entries + 1>(view, step, keep_z);
  }
}

template <class P>
void advance_deferred_columns(const TileView<P>& view, HalpernStep<P>& step) {
  for (const int j : view.state.deferred) {
    const P g = view.proxes[j].inverse_rho * view.column(j).dot(view.unknowns);
    const int unknown = view.state.projection.unknown(j);
    const P reflected = unknown >= 0 ? 2 * view.unknowns[unknown] - view.u[j] : view.u[j] - 2 * g;
    const P w = step.blend(view, j, reflected);
    view.u[j] = w;
    view.x[j] = g;
    post(view, view.shapes[j], w);
  }
}

template <class P>
void advance(const TileTask& task, int k, bool keep_z) {
  const TileView<P> view(task);
  HalpernStep<P> step{k};
  advance_deferred_columns(view, step);
  advance_fused_columns<0>(view, step, keep_z);
  if (k == 0) task.residuals.first_residual = view.expected(step.first_residual);
}

/// Sums the tiles' shares in a fixed order, so that every tile finds the same means.
inline void gather_means(const TileTask& task) {
  const double* parts = task.state.partial_means[task.consensus.side()].data();
  double* means = task.scratch.means.data();
  const int count = task.state.non_anticipative;
  std::copy_n(parts, count, means);
  for (int tile = 1; tile < task.tiles; ++tile) {
    for (int slot = 0; slot < count; ++slot) means[slot] += parts[tile * count + slot];
  }
}

template <class P>
void complete_deferred_columns(const TileView<P>& view) {
  using T = typename P::Number;
  const ConsensusBuffer& consensus = view.task.consensus;
  gather_means(view.task);
  for (const int j : view.state.deferred) {
    const ColumnShape& shape = view.shapes[j];
    const P w = view.u[j];
    P mean = w;
    if (shape.sharing == Sharing::lanes) mean = view.task.scratch.means[shape.slot];
    if (shape.sharing == Sharing::twin) {
      mean = 0.5 * (w + view.read(consensus.incoming(), consensus.twin(shape.slot)));
    }
    const P z = prox(view, j, mean);
    const P u = 2 * z - w;
    view.z[j] = z;
    view.u[j] = u;
    P x = u - view.x[j];
    if (const int unknown = view.state.projection.unknown(j); unknown >= 0) {
      const P x_dense = view.unknowns[unknown];
      view.right_side[unknown] = static_cast<T>(view.state.factor_rho[j]) * (x_dense - x);
      x = x_dense;
    }
    view.column(j).add_to(view.right_side, x);
  }
}

/// Adds  P x / σ  to the right side of the dense columns.
template <class P>
void add_quadratic_term(const TileView<P>& view) {
  const linalg::SparseMatrix& p = view.state.block.p;
  if (p.values.empty()) return;
  const Projection& projection = view.state.projection;
  const double inverse_overall = 1 / view.state.overall_rho;
  for (const int j : view.state.deferred) {
    const int column = projection.unknown(j);
    for (int k = p.starts[j]; k < p.starts[j + 1]; ++k) {
      const int row = projection.unknown(p.indices[k]);
      const P value = p.values[k] * inverse_overall;
      view.right_side[row] += value * view.unknowns[column];
      if (row != column) view.right_side[column] += value * view.unknowns[row];
    }
  }
}

template <class P>
void project(const TileTask& task) {
  const TileView<P> view(task);
  complete_deferred_columns(view);
  add_quadratic_term(view);
  linalg::solve(view.state.factor, view.right_side);
  const P overall_rho = view.state.overall_rho;
  for (int i = 0; i < view.rows; ++i) {
    view.unknowns[i] += overall_rho * view.right_side[i];
    view.right_side[i] = view.minus_b[i];
  }
  for (int i = view.rows, size = view.state.projection.size(); i < size; ++i) {
    view.unknowns[i] += view.right_side[i];
  }
}

}  // namespace
}  // namespace railwatt::engine
