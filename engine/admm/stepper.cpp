#include "engine/admm/stepper.hpp"

#include <algorithm>
#include <atomic>
#include <stdexcept>

namespace railwatt::engine {
namespace {

/// A thread pays for its coordination only with a few microseconds of work in each iteration.
int useful_threads(const Problem& problem, std::size_t tiles, int requested) {
  constexpr std::size_t columns_per_thread = 500;
  std::size_t columns = 0;
  for (const Block& block : problem.blocks) columns += block.columns.size();
  const std::size_t most =
      std::min(tiles * problem.blocks.size(), tiles * columns / columns_per_thread);
  return static_cast<int>(std::clamp<std::size_t>(most, 1, resolve_threads(requested)));
}

}  // namespace

Stepper::Stepper(Problem& problem, int threads, Communicator* communicator)
    : problem_(problem),
      float_tiles_(cut_into_tiles(problem, linalg::Precision::float32)),
      double_tiles_(cut_into_tiles(problem, linalg::Precision::float64)),
      pool_(useful_threads(problem, float_tiles_.size(), threads)),
      consensus_(problem, communicator),
      probabilities_(1, problem.layout),
      residuals_(problem.blocks.size() * double_tiles_.size()) {
  int means = 0;
  blocks_.reserve(problem.blocks.size());
  for (Block& block : problem.blocks) {
    blocks_.emplace_back(block, problem.layout, static_cast<int>(double_tiles_.size()), consensus_);
    means = std::max(means, blocks_.back().non_anticipative);
  }
  const linalg::LaneLayout one_tile(double_tiles_.front().tile.width);
  for (int thread = 0; thread < pool_.size(); ++thread) {
    // A cache line more than the means need keeps those of two threads apart.
    scratches_.push_back(
        {{most_rows(problem), one_tile}, std::vector<double>(means + linalg::LaneLayout::group)});
  }
}

std::span<const TileKernel> Stepper::tiles(linalg::Precision precision) const {
  return precision == linalg::Precision::float32 ? float_tiles_ : double_tiles_;
}

/// Calls work(kernel, task, block).
template <class Work>
void Stepper::for_each_tile(linalg::Precision precision, const Work& work) {
  const std::span<const TileKernel> cut = tiles(precision);
  const auto count = static_cast<int>(cut.size());
  last_tasks_ = count * blocks_.size();
  pool_.for_each(static_cast<int>(last_tasks_), [&](int task, int thread) {
    const int block = task / count;
    const int index = task % count;
    work(cut[index].kernel,
         TileTask{blocks_[block], cut[index].tile, index, count, probabilities_, consensus_,
                  scratches_[thread], residuals_[task]},
         block);
  });
}

bool Stepper::update_blocks(FunctionRef<Factor(BlockState&)> update) {
  std::atomic<bool> factorised = false;
  std::atomic<bool> singular = false;
  pool_.for_each(static_cast<int>(blocks_.size()), [&](int block, int) {
    const Factor factor = update(blocks_[block]);
    if (factor == Factor::renewed) factorised = true;
    if (factor == Factor::singular) singular = true;
  });
  if (singular) throw std::runtime_error("the solver's linear system is singular");
  return factorised;
}

bool Stepper::load(double overall_rho, linalg::Precision precision) {
  precision_ = problem_.layout.lanes > 1 ? precision : linalg::Precision::float64;
  std::ranges::copy(problem_.probabilities, &probabilities_(0));
  const bool factorised = update_blocks([&](BlockState& state) {
    state.describe_columns();
    const Factor factor = state.update_factor(overall_rho, precision_);
    state.update_proxes(overall_rho, precision_);
    return factor;
  });
  run(&Kernel::load);
  return factorised;
}

bool Stepper::restart(double overall_rho, bool new_relative_rho) {
  const bool factorised = update_blocks([&](BlockState& state) {
    const bool stale =
        new_relative_rho || (overall_rho != state.overall_rho && !state.block.p.values.empty());
    const Factor factor = stale ? state.update_factor(overall_rho, precision_) : Factor::kept;
    state.update_proxes(overall_rho, precision_);
    return factor;
  });
  run(&Kernel::restart);
  return factorised;
}

/// A test leaves the Halpern step after its projection undone, in case a restart replaces it.
void Stepper::take_steps(int first, int count) {
  const int last = first + count - 1;
  for (int k = first - 1; k <= last; ++k) {
    for_each_tile(precision_, [=](const Kernel& kernel, const TileTask& task, int) {
      if (k >= first) kernel.project(task);
      if (k < last) kernel.advance(task, k, k + 1 == last);
      if (k == last) kernel.measure(task);
    });
    if (k < last) consensus_.deliver();
  }
}

void Stepper::run(Pass pass) {
  for_each_tile(precision_,
                [pass](const Kernel& kernel, const TileTask& task, int) { (kernel.*pass)(task); });
}

void Stepper::measure_movements() {
  run(&Kernel::measure_movements);
  for (BlockState& state : blocks_) {
    const std::size_t columns = state.block.columns.size();
    for (std::size_t tile = 1; tile < tiles(precision_).size(); ++tile) {
      for (std::size_t j = 0; j < columns; ++j) {
        state.movements[j].primal += state.movements[tile * columns + j].primal;
        state.movements[j].dual += state.movements[tile * columns + j].dual;
      }
    }
  }
}

void Stepper::evaluate_primal() {
  for_each_tile(linalg::Precision::float64, [](const Kernel& kernel, const TileTask& task, int) {
    kernel.evaluate_primal(task);
  });
}

void Stepper::evaluate_lagrangian(FunctionRef<const DualPoint&(int block)> point) {
  for_each_tile(linalg::Precision::float64,
                [&](const Kernel& kernel, const TileTask& task, int block) {
                  kernel.evaluate_lagrangian(task, point(block));
                });
}

Residuals Stepper::totals() const {
  Residuals total;
  for (const Residuals& part : std::span(residuals_).first(last_tasks_)) {
    for (const auto sum :
         {&Residuals::first_residual, &Residuals::residual, &Residuals::residual_worth,
          &Residuals::objective, &Residuals::lagrangian}) {
      total.*sum += part.*sum;
    }
    for (const auto maximum : {&Residuals::primal_residual, &Residuals::dual_residual,
                               &Residuals::largest_price, &Residuals::largest_value}) {
      total.*maximum = std::max(total.*maximum, part.*maximum);
    }
  }
  return total;
}

}  // namespace railwatt::engine
