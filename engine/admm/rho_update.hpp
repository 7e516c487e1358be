#pragma once

#include <span>

#include "engine/admm/block_state.hpp"
#include "engine/admm/tuning.hpp"

namespace railwatt::engine {

// A good rho is one under which the columns and their multipliers have equally far to go. Both
// updates judge that by how far each has moved since the last restart.

/// Of the blocks' movements over all columns and processes, in the norm that rho weights.
[[nodiscard]] Movement mean_movement(std::span<const BlockState> blocks,
                                     Communicator* communicator);

[[nodiscard]] double next_overall_rho(double overall_rho, Movement mean, const Tuning& tuning);

/// Adapts the iterates' relative rho, by each column's movement against the mean.
void update_relative_rho(std::span<BlockState> blocks, Movement mean, const Tuning& tuning,
                         ConsensusBuffer& consensus);

}  // namespace railwatt::engine
