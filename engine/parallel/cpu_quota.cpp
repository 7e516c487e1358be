#include "engine/parallel/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "engine/bounds.hpp"

namespace railwatt::engine {
namespace {

/// The quota over its period. A cgroup without a limit has the quota "max" or -1.
double quota_of(const std::string& cgroup) {
  double quota = 0;
  double period = 0;
  if (std::ifstream version_2(cgroup + "/cpu.max"); version_2) {
    version_2 >> quota >> period;
  } else {
    std::ifstream(cgroup + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(cgroup + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : infinity;
}

/// A container may know its cgroup by the host's path, and see it mounted at the top.
double least_quota_above(const std::string& mount, std::string path) {
  double least = quota_of(mount);
  for (; path.starts_with('/'); path.erase(path.rfind('/'))) {
    least = std::min(least, quota_of(mount + path));
  }
  return least;
}

}  // namespace

std::optional<int> cores_in_quota(const std::string& root) {
  double least = infinity;
  std::ifstream cgroups(root + "/proc/self/cgroup");
  std::string hierarchy;
  std::string controllers;
  std::string path;
  while (std::getline(cgroups, hierarchy, ':') && std::getline(cgroups, controllers, ':') &&
         std::getline(cgroups, path)) {
    if (controllers.empty()) {
      least = std::min(least, least_quota_above(root + "/sys/fs/cgroup", path));
    } else if (("," + controllers + ",").find(",cpu,") != std::string::npos) {
      least = std::min(least, least_quota_above(root + "/sys/fs/cgroup/cpu", path));
    }
  }
  if (std::isinf(least)) return std::nullopt;
  return static_cast<int>(std::clamp(least, 1.0, 1e6));
}

}  // namespace railwatt::engine
