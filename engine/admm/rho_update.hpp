#pragma once

#include <span>

#include "engine/admm/block_state.hpp"
#include "engine/admm/tuning.hpp"

namespace railwatt::engine {

/// Adapts the weights to the blocks' movements, towards those under which the point and its
/// multipliers have equally far to go. Returns the new overall weight.
[[nodiscard]] double reweigh(std::span<BlockState> blocks, double overall_rho, const Tuning& tuning,
                             ConsensusBuffer& mailbox, Communicator* communicator);

}  // namespace railwatt::engine
