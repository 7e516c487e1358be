#pragma once

#include <span>

#include "engine/admm/block_state.hpp"

namespace railwatt::engine {

/// Replaces the multipliers of each shared column by their mean over its copies.
void average_multipliers(const Problem& problem, std::span<BlockState> blocks,
                         ConsensusBuffer& consensus);

}  // namespace railwatt::engine
