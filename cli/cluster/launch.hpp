#pragma once

#include <memory>

#include "cli/cluster/world.hpp"

namespace railwatt::cli {

/// The job that a launcher such as mpirun has made this process part of. Null if it is alone, which
/// costs a look at the environment and no more.
[[nodiscard]] std::unique_ptr<World> join_world();

}  // namespace railwatt::cli
