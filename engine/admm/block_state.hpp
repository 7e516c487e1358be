#pragma once

#include <array>
#include <vector>

#include "engine/admm/consensus_buffer.hpp"
#include "engine/admm/iterate.hpp"
#include "engine/admm/problem.hpp"
#include "engine/admm/projection.hpp"

namespace railwatt::engine {

/// The prox of a column whose pieces all have one curvature, under its weight. On the first piece
/// it is  gain · w - shift,  and beyond each kink less than that by the kink's `drop`.
struct Prox {
  Bounds bounds;  ///< over all lanes
  double gain = 1;
  double shift = 0;
};

struct Kink {
  double at = 0;
  double drop = 0;
};

/// Neighbouring columns that a kernel can treat alike, such as one quantity over time.
struct Stretch {
  enum class Copies { one, common, tied };

  struct Shape {
    Copies copies = Copies::one;
    bool heavy = false;
    bool bounds_by_lane = false;
    int kinks = -1;  ///< of each column, or -1 if its cost has no Prox and Kinks

    bool operator==(const Shape&) const = default;
  };

  Shape shape;
  int begin = 0;
  int end = 0;
  int slot = 0;  ///< of the first column: among the block's common ones, or in the mailbox
};

/// Squared distances that z and w - z have moved since the last restart.
struct Movement {
  double primal = 0;
  double dual = 0;
};

/// All that the loop keeps for one block, laid out for the kernels.
struct BlockState {
  BlockState(Block& source, const linalg::LaneLayout& layout, ConsensusBuffer& mailbox);

  /// Takes up the block's bounds and costs, and the iterate as the point to start from.
  void load();
  /// Takes up the weights, and the block's matrices.
  [[nodiscard]] Factor weigh(double overall_rho);

  Block& block;
  Projection projection;
  Iterate iterate;

  linalg::LaneArray w;
  linalg::LaneArray w0;
  linalg::LaneArray w0_residual;  ///< E w₀ - b
  linalg::LaneArray x;            ///< at the last test
  linalg::LaneArray x0;           ///< at the last restart

  std::vector<int> slots;  ///< by column
  int commons = 0;
  /// [tile][common column]: the tile's share of the expected w, on each side of the mailbox.
  std::array<std::vector<double>, 2> partial_means;

  std::vector<Stretch> stretches;
  std::vector<Prox> proxes;  ///< by column
  std::vector<Kink> kinks;
  std::vector<int> first_pieces;  ///< by column: the first piece that reaches into its bounds
  std::vector<double> r;
  std::vector<double> inverse_r;
  std::vector<Movement> movements;

 private:
  [[nodiscard]] Stretch::Shape describe(int column);

  linalg::LaneLayout layout_;
};

}  // namespace railwatt::engine
