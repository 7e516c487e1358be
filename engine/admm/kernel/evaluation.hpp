#pragma once

// The objective, the rows and the Lagrangian of the recorded iterate, in double precision and from
// the problem's own numbers. Costs are integrals of φ' from zero, taken piece by piece.

#include "engine/admm/kernel/tile_view.hpp"

namespace railwatt::engine {
namespace {

/// One piece of a column's φ in all lanes of a tile.
template <class P>
struct LanePiece {
  P begin;
  P end;
  P slope;
  P curvature;
  bool linear;  ///< known to have no curvature in any lane

  [[nodiscard]] P within(const P& z) const { return clamp(z, begin, end); }

  /// The integral of  φ' - price  over the part of [0, z] that lies in this piece.
  [[nodiscard]] P rise(const P& z, const P& price) const {
    const P from = within(0);
    const P to = within(z);
    if (linear) return (to - from) * (slope - price);
    return (to - from) * (slope - price + 0.5 * curvature * (from + to));
  }

  /// Where  φ(z) - price · z  would be least if the piece went on for ever.
  [[nodiscard]] P minimiser(const P& price) const {
    if (linear) return if_greater(price, slope, infinity, -infinity);
    return (price - slope) / (curvature + 1e-100);
  }
};

template <class P, class Visit>
void for_each_piece(const TileView<P>& view, int j, const Visit& visit) {
  const Costs& costs = view.state.block.costs;
  const Curve curve = costs.curves[j];
  P end = infinity;
  for (int k = curve.first + curve.count - 1; k >= curve.first; --k) {
    const auto number = [&](double Piece::* member, int place) {
      return curve.by_lane ? view.read(costs.lane_pieces, 3 * k + place) : costs.pieces[k].*member;
    };
    const P begin = k > curve.first ? number(&Piece::from, 0) : -infinity;
    visit(LanePiece<P>{begin, end, number(&Piece::slope, 1), number(&Piece::curvature, 2),
                       !curve.by_lane && costs.pieces[k].curvature == 0});
    end = begin;
  }
}

template <class P>
void evaluate_primal(const TileTask& task) {
  const TileView<P> view(task);
  const Block& block = view.state.block;
  const Iterate& iterate = view.state.iterate;
  P* rows = linalg::packs<P>(task.scratch.rows, {});
  for (int i = 0; i < view.rows; ++i) rows[i] = -view.read(block.rhs, i);
  P objective = 0;
  for (int j = 0; j < view.columns; ++j) {
    const P z = view.read(iterate.z, j);
    for_each_piece(view, j, [&](const LanePiece<P>& piece) { objective += piece.rise(z, 0); });
    for (int k = view.starts[j]; k < view.starts[j + 1]; ++k) {
      rows[view.indices[k]] += block.a.values[k] * z;
    }
  }
  P primal_residual = 0;
  P worth = 0;
  for (int i = 0; i < view.rows; ++i) {
    primal_residual = max(primal_residual, abs(rows[i]));
    worth += view.read(iterate.y, i) * rows[i];
  }
  task.residuals.objective = view.expected(objective);
  task.residuals.primal_residual = largest(primal_residual);
  task.residuals.residual_worth = view.expected(worth);
}

/// -a_j'y, averaged over the copies of the column.
template <class P>
P column_price(const TileView<P>& view, const DualPoint& dual, int j) {
  const ColumnShape& shape = view.shapes[j];
  ConsensusBuffer& consensus = view.task.consensus;
  if (shape.sharing == Sharing::lanes) return dual.expected_prices[shape.slot];
  if (shape.sharing == Sharing::twin) {
    return 0.5 * (view.read(consensus.outgoing(), shape.slot) +
                  view.read(consensus.outgoing(), consensus.twin(shape.slot)));
  }
  P price = 0;
  for (int k = view.starts[j]; k < view.starts[j + 1]; ++k) {
    price -= view.state.block.a.values[k] * view.read(dual.y, view.indices[k]);
  }
  return price;
}

/// -b'y + Σ min (φ(z) - price · z).  With repaired prices, a column gains nothing by going beyond
/// both its present value and its outermost kink, so a piece without an end is cut off there.
template <class P>
void evaluate_lagrangian(const TileTask& task, const DualPoint& dual) {
  const TileView<P> view(task);
  const Block& block = view.state.block;
  P lagrangian = 0;
  for (int i = 0; i < view.rows; ++i) lagrangian -= view.read(block.rhs, i) * view.read(dual.y, i);
  for (int j = 0; j < view.columns; ++j) {
    const Bounds implied = dual.implied[j];
    P lower = implied.lower;
    P upper = implied.upper;
    if (view.shapes[j].bounds_by_lane) {
      lower = max(lower, view.read(block.lower, j));
      upper = min(upper, view.read(block.upper, j));
    }
    const P price = column_price(view, dual, j);
    for_each_piece(view, j, [&](const LanePiece<P>& piece) {
      P best = clamp(piece.minimiser(price), lower, upper);
      if (implied.lower == -infinity || implied.upper == infinity) {
        const P z = piece.within(clamp(view.read(view.state.iterate.z, j), lower, upper));
        best = if_greater(max(lower, piece.begin), -infinity, best, max(best, z));
        best = if_greater(infinity, min(upper, piece.end), best, min(best, z));
      }
      lagrangian += piece.rise(best, price);
    });
  }
  task.residuals.lagrangian = view.expected(lagrangian);
}

}  // namespace
}  // namespace railwatt::engine
