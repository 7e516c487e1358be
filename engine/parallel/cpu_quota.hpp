#pragma once

#include <optional>
#include <string>

namespace railwatt::engine {

/// The whole cores, at least one, that the CPU quotas of this process's cgroup and of those above
/// it leave. It reads cgroups of version 1 and 2. `root` goes before /proc and /sys, for tests.
[[nodiscard]] std::optional<int> cores_in_quota(const std::string& root = "");

}  // namespace railwatt::engine
