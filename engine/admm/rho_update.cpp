#include "engine/admm/rho_update.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace railwatt::engine {
namespace {

template <class Visit>
void for_each_tied(std::span<BlockState> blocks, const Visit& visit) {
  for (BlockState& state : blocks) {
    for (const Stretch& stretch : state.stretches) {
      if (stretch.shape.copies != Stretch::Copies::tied) continue;
      for (int j = stretch.begin; j < stretch.end; ++j) visit(state.movements[j], state.slots[j]);
    }
  }
}

/// The two columns of a tie must keep equal weights, so they go by the mean of their movements.
void average_ties(std::span<BlockState> blocks, ConsensusBuffer& mailbox) {
  linalg::LaneArray& notes = mailbox.notes();
  for (double Movement::* part : {&Movement::primal, &Movement::dual}) {
    for_each_tied(blocks, [&](const Movement& own, int slot) { notes(slot) = own.*part; });
    mailbox.deliver_notes();
    for_each_tied(blocks, [&](Movement& own, int slot) {
      own.*part = (notes(slot) + notes(mailbox.twin(slot))) / 2;
    });
  }
}

/// Over all columns, in the weighted norm.
Movement mean_movement(std::span<const BlockState> blocks, Communicator* communicator) {
  std::array<double, 3> sums{};
  auto& [primal, dual, columns] = sums;
  for (const BlockState& state : blocks) {
    for (std::size_t j = 0; j < state.r.size(); ++j) {
      primal += state.r[j] * state.movements[j].primal;
      dual += state.r[j] * state.movements[j].dual;
    }
    columns += static_cast<double>(state.r.size());
  }
  if (communicator != nullptr) communicator->reduce(sums, {});
  return {primal / columns, dual / columns};
}

double within(double value, double range) {
  return std::clamp(value, 1 / range, range);
}

}  // namespace

double reweigh(std::span<BlockState> blocks, double overall_rho, const Tuning& tuning,
               ConsensusBuffer& mailbox, Communicator* communicator) {
  average_ties(blocks, mailbox);
  const Movement mean = mean_movement(blocks, communicator);
  if (!std::isnormal(mean.primal) || !std::isnormal(mean.dual)) return overall_rho;

  for (BlockState& state : blocks) {
    for (std::size_t j = 0; j < state.r.size(); ++j) {
      const double primal = std::sqrt(state.r[j] * state.movements[j].primal / mean.primal);
      const double dual = std::sqrt(state.r[j] * state.movements[j].dual / mean.dual);
      double& own = state.iterate.relative_rho[j];
      own = within(own * std::sqrt((dual + tuning.damping) / (primal + tuning.damping)),
                   tuning.own_range);
    }
  }
  const double change =
      within(std::sqrt(std::sqrt(mean.dual / mean.primal)), tuning.largest_change);
  return within(overall_rho * change, tuning.overall_range);
}

}  // namespace railwatt::engine
