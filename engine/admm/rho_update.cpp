#include "engine/admm/rho_update.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace railwatt::engine {
namespace {

template <class Visit>
void for_each_twin(std::span<BlockState> blocks, const Visit& visit) {
  for (BlockState& state : blocks) {
    for (const int j : state.deferred) {
      if (state.shapes[j].sharing == Sharing::twin) visit(state.movements[j], state.shapes[j].slot);
    }
  }
}

/// Twins must keep the same rho, so they go by the mean of their movements.
void average_twins(std::span<BlockState> blocks, ConsensusBuffer& consensus) {
  linalg::LaneArray& posted = consensus.scalars();
  for (double Movement::* part : {&Movement::primal, &Movement::dual}) {
    for_each_twin(blocks, [&](const Movement& own, int slot) { posted(slot) = own.*part; });
    consensus.exchange_scalars();
    for_each_twin(blocks, [&](Movement& own, int slot) {
      own.*part = (posted(slot) + posted(consensus.twin(slot))) / 2;
    });
  }
}

bool is_usable(Movement mean) {
  return std::isnormal(mean.primal) && std::isnormal(mean.dual);
}

double within(double value, double range) {
  return std::clamp(value, 1 / range, range);
}

}  // namespace

Movement mean_movement(std::span<const BlockState> blocks, Communicator* communicator) {
  std::array<double, 3> sums{};
  auto& [primal, dual, columns] = sums;
  for (const BlockState& state : blocks) {
    for (std::size_t j = 0; j < state.rho.size(); ++j) {
      primal += state.rho[j] * state.movements[j].primal;
      dual += state.rho[j] * state.movements[j].dual;
    }
    columns += static_cast<double>(state.rho.size());
  }
  if (communicator != nullptr) communicator->reduce(sums, {});
  return {primal / columns, dual / columns};
}

double next_overall_rho(double overall_rho, Movement mean, const Tuning& tuning) {
  if (!is_usable(mean)) return overall_rho;
  const double change = std::sqrt(std::sqrt(mean.dual / mean.primal));
  return within(overall_rho * within(change, tuning.largest_change), tuning.overall_range);
}

void update_relative_rho(std::span<BlockState> blocks, Movement mean, const Tuning& tuning,
                         ConsensusBuffer& consensus) {
  if (!is_usable(mean)) return;
  average_twins(blocks, consensus);
  const Movement inverse{1 / mean.primal, 1 / mean.dual};
  for (BlockState& state : blocks) {
    for (std::size_t j = 0; j < state.rho.size(); ++j) {
      const double primal = std::sqrt(state.rho[j] * state.movements[j].primal * inverse.primal);
      const double dual = std::sqrt(state.rho[j] * state.movements[j].dual * inverse.dual);
      double& own = state.iterate.relative_rho[j];
      own = within(own * std::sqrt((dual + tuning.damping) / (primal + tuning.damping)),
                   tuning.own_range);
    }
  }
}

}  // namespace railwatt::engine
