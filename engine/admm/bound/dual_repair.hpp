#pragma once

// Any multipliers y give a lower bound on the optimum: the least value of the Lagrangian,
//
//   -b'y + Σ_j min (φ_j(z) - price_j · z)  over the column's bounds,   with   price_j = -a_j'y.
//
// It is minus infinity if an unbounded column's price is the least bit beyond its slopes. Epigraph
// columns therefore get an implied bound. Each other unbounded column has a row that implies its
// bounds, and that row's multiplier is moved until the price is in range. This gives a bound that
// is at least as tight as the one from the implied bounds themselves.
//
// A bound that is finite but far away, such as the floor of a seasonal reservoir, magnifies an
// error in a price nearly as much. A first pass therefore treats such columns as unbounded too.

#include <span>
#include <vector>

#include "engine/admm/bound/epigraph.hpp"
#include "engine/admm/bound/pivot_order.hpp"

namespace railwatt::engine {

class DualRepair {
 public:
  /// A price that is out of range by no more than this is taken for one that rounding has moved.
  static constexpr double negligible_error = 1e-7;

  /// All must outlive it. Nothing is allocated later.
  DualRepair(const Problem& problem, std::span<const BlockState> blocks, ConsensusBuffer& consensus,
             Communicator* communicator);

  /// Takes up the problem's bounds, costs and coefficients. `largest_value` is that of any column
  /// in any process, and tells which bounds are far away.
  void analyse(double largest_value);
  /// Makes the points from the iterates' y. Returns the most by which a price of this process is
  /// still out of range.
  [[nodiscard]] double repair();

  [[nodiscard]] const DualPoint& point(int block) const { return points_[block]; }

 private:
  void repair_in_order(const PivotOrder& order);
  void repair_round(std::span<const UnboundedColumn> round, double far);
  void post_price(int block, int column);
  void read_own_price(int block, int column);
  void read_price_error(int block, int column, double far);
  [[nodiscard]] double expected_price() const;

  const Problem& problem_;
  std::span<const BlockState> blocks_;
  ConsensusBuffer& consensus_;
  EpigraphBounds epigraphs_;
  Communicator* communicator_;
  bool has_far_bounds_ = false;
  PivotOrder far_order_;
  PivotOrder order_;
  std::vector<DualPoint> points_;
  std::vector<double> prices_;  ///< of one column, by lane; or their errors
};

}  // namespace railwatt::engine
