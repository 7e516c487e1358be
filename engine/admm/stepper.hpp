#pragma once

#include <span>
#include <vector>

#include "engine/admm/tiling.hpp"
#include "engine/parallel/thread_pool.hpp"

namespace railwatt::engine {

/// Runs the kernels over all tiles of all blocks, in threads. It decides nothing.
class Stepper {
 public:
  using Pass = void (*Kernel::*)(const TileTask&);

  Stepper(Problem& problem, int threads, Communicator* communicator);

  /// Takes up the problem's values, and starts from the iterates. True if it has factorised.
  bool load(double overall_rho, linalg::Precision precision);
  /// Starts from the last test. `new_relative_rho` says that the iterates' has changed.
  bool restart(double overall_rho, bool new_relative_rho);
  /// Takes the steps from number `first` after a restart, and measures the last.
  void take_steps(int first, int count);

  /// In the precision of the steps.
  void run(Pass pass);
  /// Leaves each block's movements in the row of its first tile.
  void measure_movements();
  void evaluate_primal();
  void evaluate_lagrangian(FunctionRef<const DualPoint&(int block)> point);

  /// The sums and maxima of the last pass that measures or evaluates, over this process.
  [[nodiscard]] Residuals totals() const;

  [[nodiscard]] linalg::Precision precision() const { return precision_; }
  [[nodiscard]] ThreadPool& pool() { return pool_; }
  [[nodiscard]] ConsensusBuffer& consensus() { return consensus_; }
  [[nodiscard]] std::span<BlockState> blocks() { return blocks_; }

 private:
  [[nodiscard]] std::span<const TileKernel> tiles(linalg::Precision precision) const;
  template <class Work>
  void for_each_tile(linalg::Precision precision, const Work& work);
  bool update_blocks(FunctionRef<Factor(BlockState&)> update);

  Problem& problem_;
  std::vector<TileKernel> float_tiles_;
  std::vector<TileKernel> double_tiles_;  ///< never fewer than those of floats
  linalg::Precision precision_ = linalg::Precision::float64;
  ThreadPool pool_;
  ConsensusBuffer consensus_;
  std::vector<BlockState> blocks_;
  linalg::LaneArray probabilities_;
  std::vector<Scratch> scratches_;    ///< by thread
  std::vector<Residuals> residuals_;  ///< by block and tile, and summed in that order
  std::size_t last_tasks_ = 0;
};

}  // namespace railwatt::engine
