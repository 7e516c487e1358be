#pragma once

// The form of every problem that the engine solves. With lanes s of probability π_s:
//
//   minimise    Σ_s π_s Σ_blocks ( ½ x_s' P x_s + Σ_j φ_js(x_js) )
//   subject to  A x_s = b_s  and  lower_s ≤ x_s ≤ upper_s   in every block and lane,
//               a non-anticipative column is equal in all lanes,
//               and the two columns of a consensus constraint are equal.
//
// Each φ is convex and piecewise linear-quadratic. All lanes share A and P, and so one factor.

#include <span>
#include <vector>

#include "engine/bounds.hpp"
#include "linalg/lanes.hpp"
#include "linalg/sparse.hpp"

namespace railwatt::engine {

/// φ'(z) = slope + curvature · z, from `from` up to where the next piece starts.
/// The first piece reaches down to minus infinity, whatever its `from`.
struct Piece {
  double from = 0;
  double slope = 0;
  double curvature = 0;
};

/// Where the pieces of one column's φ are kept. Their number is at least one.
struct Curve {
  int first = 0;
  int count = 1;
  bool by_lane = false;
};

/// The φ of a block's columns, each with φ(0) = 0.
struct Costs {
  std::vector<Curve> curves;
  std::vector<Piece> pieces;      ///< of the curves that all lanes share
  linalg::LaneArray lane_pieces;  ///< of the others: three numbers for each piece
  double constant = 0;

  /// In every lane.
  void set(int column, std::span<const Piece> values);
  /// In one lane of a curve that is `by_lane`.
  void set(int column, int lane, std::span<const Piece> values);
  /// Piece k of a column in one lane.
  [[nodiscard]] Piece piece(int column, int k, int lane) const;
};

struct ColumnTraits {
  /// The penalty parameter at a cold start: about the multiplier's size over the column's.
  double rho = 1;
  /// Its bounds and cost must then be the same in all lanes, and it has no consensus constraint.
  bool non_anticipative = false;
  /// A position in Problem::consensus. Both of its columns have the same rho, bounds and cost.
  int consensus = -1;
  /// Whether the factor may keep it as an unknown, should it have many entries. The other columns
  /// must have full row rank by themselves.
  bool may_be_dense = true;
};

/// A part of the problem that is projected on by itself.
struct Block {
  Block() = default;
  /// Free columns of one piece and no cost, and b = 0.
  Block(linalg::SparseMatrix constraints, const linalg::LaneLayout& layout);

  linalg::SparseMatrix a;  ///< of full row rank
  linalg::SparseMatrix p;  ///< the upper triangle; may have no entries
  std::vector<ColumnTraits> columns;
  Costs costs;
  linalg::LaneArray lower;
  linalg::LaneArray upper;
  linalg::LaneArray rhs;
};

struct ConsensusConstraint {
  /// The process that holds the other column, or -1 for this one. Two processes list the
  /// constraints between them in the same order.
  int peer = -1;
};

/// Between solves every value may change, but no size, pattern, `consensus` or `non_anticipative`.
struct Problem {
  linalg::LaneLayout layout;
  std::vector<double> probabilities{1.0};
  std::vector<Block> blocks;
  std::vector<ConsensusConstraint> consensus;
  double objective_scale = 1;  ///< takes objectives and gaps to the unit that they are shown in
};

/// Of any one block.
[[nodiscard]] int most_rows(const Problem& problem);

}  // namespace railwatt::engine
