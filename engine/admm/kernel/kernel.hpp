#pragma once

// The work on one tile of one block. body.hpp holds the code, once; the other files of this folder
// compile it for each instruction set.

#include "engine/admm/block_state.hpp"
#include "engine/admm/consensus_buffer.hpp"

namespace railwatt::engine {

/// Room that one thread reuses for every tile, so that it stays in the cache.
struct Scratch {
  linalg::LaneArray unknowns;  ///< (y, ξ)
  std::vector<double> means;   ///< of the common columns' w
};

/// Expectations and maxima over one tile. IterationInfo and DualityGap explain them.
struct alignas(64) Residuals {
  double first_residual = 0;  ///< Σ r (x - z)² at the first step after a restart
  double residual = 0;        ///< the same at the last test
  double residual_worth = 0;
  double primal_residual = 0;
  double dual_residual = 0;
  double largest_price = 0;
  double objective = 0;
  double gap = 0;
};

struct Tile {
  BlockState& state;
  int index;
  const linalg::LaneArray& probabilities;
  ConsensusBuffer& mailbox;
  Scratch& scratch;
  Residuals& readings;
};

struct Kernel {
  /// Sets w and w₀ from x and the multipliers, and posts w.
  void (*restart)(const Tile&);
  /// Step k after a restart.
  void (*step)(const Tile&, int k);
  /// The same step, which also records the iterate and takes readings.
  void (*test)(const Tile&, int k);
  /// Reads the objective and the gap of the recorded iterate.
  void (*duality_gap)(const Tile&);
  /// Adds the tile's share to the block's movements.
  void (*add_movements)(const Tile&);
};

[[nodiscard]] Kernel avx2_kernel();
[[nodiscard]] Kernel avx512_kernel();

[[nodiscard]] Kernel choose_kernel(const linalg::LaneLayout& layout);

}  // namespace railwatt::engine
