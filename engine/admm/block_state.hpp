#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "engine/admm/consensus_buffer.hpp"
#include "engine/admm/iterate.hpp"
#include "engine/admm/problem.hpp"
#include "engine/admm/projection.hpp"
#include "linalg/lane_factor.hpp"

namespace railwatt::engine {

[[nodiscard]] inline bool is_finite(Bounds bounds) {
  return bounds.lower > -infinity && bounds.upper < infinity;
}

/// The fused pass has code of its own for columns of each length up to this.
inline constexpr int most_unrolled_entries = 6;

/// With whom a column must agree.
enum class Sharing : std::uint8_t { none, lanes, twin };

/// How the kernels treat a column, whatever its rho.
struct ColumnShape {
  Sharing sharing = Sharing::none;
  bool bounds_by_lane = false;
  int slot = 0;        ///< among the block's non-anticipative columns, or in the ConsensusBuffer
  int kinks = -1;      ///< -1 if its pieces differ by lane or in curvature
  int first_kink = 0;  ///< in StepConstants::kinks
};

/// The numbers of a step that all lanes share, in the precision of the step.
template <class T>
struct StepConstants {
  /// If all pieces have one curvature, the prox is  gain · w - shift  on the first piece,
  struct Prox {
    T inverse_rho = 1;
    T gain = 1;
    T shift = 0;
    T lower = 0;
    T upper = 0;
  };
  /// and beyond each kink less than that by the kink's `drop`.
  struct Kink {
    T at = 0;
    T drop = 0;
  };

  std::vector<Prox> proxes;  ///< by column
  std::vector<Kink> kinks;
  std::vector<T> a_values;
};

/// Squared distances that x and w - z have moved since the last restart.
struct Movement {
  double primal = 0;
  double dual = 0;
};

/// The kernels' arrays, in the notation of admm_solver.hpp and projection.hpp.
struct Workspace {
  Workspace(const Block& block, int unknown_count, const linalg::LaneLayout& layout);

  // By column.
  linalg::TileArray u;  ///< 2z - w; of a deferred column, w until its prox
  linalg::TileArray w0;
  linalg::TileArray z;      ///< at the last test
  linalg::TileArray x;      ///< at the last test; of a deferred column, a_j'y / rho between tests
  linalg::TileArray x0;     ///< at the last restart
  linalg::TileArray lower;  ///< these two only where they differ by lane
  linalg::TileArray upper;

  linalg::TileArray lane_pieces;
  linalg::TileArray minus_b;
  linalg::TileArray unknowns;    ///< (y, x_D)
  linalg::TileArray right_side;  ///< of the next solve
};

/// All that the loop keeps for one block.
struct BlockState {
  /// No precision has more than `tiles` tiles.
  BlockState(Block& source, const linalg::LaneLayout& layout, int tiles,
             ConsensusBuffer& consensus);

  /// Takes up the block's bounds and costs.
  void describe_columns();
  /// Takes up the block's matrices and the columns' relative rho.
  [[nodiscard]] Factor update_factor(double overall, linalg::Precision precision);
  /// Takes up the overall rho, and the relative one of the last update_factor().
  void update_proxes(double overall, linalg::Precision precision);

  Block& block;
  Projection projection;
  linalg::LaneFactor factor;
  Iterate iterate;
  Workspace work;

  std::vector<ColumnShape> shapes;
  /// The columns that are dense, or whose prox must wait for their other copies.
  std::vector<int> deferred;
  /// All others, by their number of entries. Those of any other length are at 0.
  std::array<std::vector<int>, most_unrolled_entries + 1> fused;
  std::vector<Bounds> hulls;      ///< by column: of its bounds in all lanes
  std::vector<int> first_pieces;  ///< by column: the first piece that reaches into its hull
  linalg::ByPrecision<StepConstants> constants;

  double overall_rho = 1;
  std::vector<double> factor_rho;    ///< by column: rho without the overall one
  std::vector<double> rho;           ///< by column
  std::vector<double> previous_rho;  ///< before the last restart
  std::vector<Movement> movements;   ///< [tile][column]

  int non_anticipative = 0;  ///< columns
  /// [tile][slot]: the tile's share of the expected w, for each side of the ConsensusBuffer.
  std::array<std::vector<double>, 2> partial_means;

 private:
  void describe_bounds(int column);
  [[nodiscard]] int count_kinks(int column);

  int lanes_;
  int kinks_ = 0;
};

}  // namespace railwatt::engine
