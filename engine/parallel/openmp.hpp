#pragma once

// All use of OpenMP, made safe for a host program. A build without it has one thread.

#include "engine/function_ref.hpp"

namespace railwatt::engine {

/// The number of threads that Settings::threads stands for. 0 takes one for each core within the
/// process's affinity, its cgroup's quota and OMP_NUM_THREADS.
[[nodiscard]] int resolve_threads(int requested);

/// Runs `body`, which must not throw, in a team of up to `threads`; the caller is thread 0. The
/// team is smaller if the system cannot start so many. It also works in the child of a fork.
void run_in_team(int threads, FunctionRef<void(int thread)> body);

}  // namespace railwatt::engine
