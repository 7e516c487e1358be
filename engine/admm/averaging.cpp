#include "engine/admm/averaging.hpp"

#include <algorithm>
#include <numeric>

namespace railwatt::engine {

void average_multipliers(const Problem& problem, std::span<BlockState> blocks,
                         ConsensusBuffer& consensus) {
  const auto for_each_shared = [&](Sharing sharing, const auto& visit) {
    for (BlockState& state : blocks) {
      for (const int j : state.deferred) {
        if (state.shapes[j].sharing != sharing) continue;
        visit(std::span(&state.iterate.multipliers(j), problem.layout.lanes), state.shapes[j].slot);
      }
    }
  };
  for_each_shared(Sharing::lanes, [&](std::span<double> own, int) {
    std::ranges::fill(
        own, std::inner_product(own.begin(), own.end(), problem.probabilities.begin(), 0.0));
  });

  linalg::LaneArray& posted = consensus.outgoing();
  for_each_shared(Sharing::twin,
                  [&](std::span<double> own, int slot) { std::ranges::copy(own, &posted(slot)); });
  consensus.exchange_outgoing();
  for_each_shared(Sharing::twin, [&](std::span<double> own, int slot) {
    const double* twin = &posted(consensus.twin(slot));
    for (double& multiplier : own) multiplier = (multiplier + *twin++) / 2;
  });
}

}  // namespace railwatt::engine
