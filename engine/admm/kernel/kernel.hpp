#pragma once

// The work on one tile of one block. body.hpp holds the code, once; the .cpp files of this folder
// compile it for each instruction set.

#include <vector>

#include "engine/admm/block_state.hpp"
#include "engine/admm/consensus_buffer.hpp"

namespace railwatt::engine {

/// Expectations and maxima over one tile. IterationInfo and PrimalValue explain them.
struct alignas(64) Residuals {
  double first_residual = 0;  ///< Σ rho (x - z)² at the first step after a restart
  double residual = 0;        ///< the same at the last test
  double primal_residual = 0;
  double dual_residual = 0;
  double largest_price = 0;
  double largest_value = 0;  ///< max |z|
  double residual_worth = 0;
  double objective = 0;
  double lagrangian = 0;
};

/// Room that one thread reuses for every tile, so that it stays in the cache.
struct Scratch {
  linalg::TileArray rows;
  std::vector<double> means;  ///< of the non-anticipative columns' w
};

struct TileTask {
  BlockState& state;
  linalg::Tile tile;
  int index;  ///< of the tile
  int tiles;
  const linalg::LaneArray& probabilities;
  ConsensusBuffer& consensus;
  Scratch& scratch;
  Residuals& residuals;
};

/// The point at which the Lagrangian of one block is minimised.
struct DualPoint {
  linalg::LaneArray y;
  /// By slot: the expected price of a non-anticipative column. Both columns of a consensus
  /// constraint leave their prices in the ConsensusBuffer's outgoing array.
  std::vector<double> expected_prices;
  /// By column: bounds that some optimum keeps, in addition to the stated ones.
  std::vector<Bounds> implied;
};

/// The functions for tiles of one width and precision.
struct Kernel {
  /// Takes up the block's values, and sets w₀ from the Iterate.
  void (*load)(const TileTask&);
  /// Sets w₀ from the last test.
  void (*restart)(const TileTask&);
  /// Takes Halpern step k, or with k = -1 goes to w₀, and then the prox of all but the deferred
  /// columns. A test needs z, which is otherwise not kept.
  void (*advance)(const TileTask&, int k, bool keep_z);
  /// Takes the prox of the deferred columns, and projects.
  void (*project)(const TileTask&);
  /// Reads the residuals after a projection.
  void (*measure)(const TileTask&);
  /// Writes the tile's row of the block's movements.
  void (*measure_movements)(const TileTask&);

  // These copy the last test to the Iterate.
  void (*record_z)(const TileTask&);
  void (*record_y)(const TileTask&);
  void (*record_multipliers)(const TileTask&);

  // Only kernels in double precision have these. They read the Iterate.
  void (*evaluate_primal)(const TileTask&) = nullptr;
  void (*evaluate_lagrangian)(const TileTask&, const DualPoint&) = nullptr;
};

/// Each has kernels only for some tiles, which tiling.cpp knows.
[[nodiscard]] Kernel portable_kernel(linalg::Precision precision, int width);
[[nodiscard]] Kernel avx2_kernel(linalg::Precision precision, int width);
[[nodiscard]] Kernel avx512_kernel(linalg::Precision precision);

}  // namespace railwatt::engine
