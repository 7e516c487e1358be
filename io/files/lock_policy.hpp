#pragma once

#include <chrono>
#include <filesystem>
#include <functional>

namespace railwatt::results {

/// How a process waits for a lock that another one holds.
struct LockPolicy {
  std::chrono::duration<double> timeout = std::chrono::seconds(60);
  /// Called once, when a wait has become long enough to be noticed.
  std::function<void(const std::filesystem::path& subject)> announce = [](const auto&) {};
  /// Called many times a second. It may throw to end the wait.
  std::function<void()> poll = [] {};

  /// Returns when `try_lock` succeeds. Throws std::runtime_error at the timeout.
  void wait_for(const std::filesystem::path& subject, const std::function<bool()>& try_lock) const;
};

/// That of this process. A program may change it before it writes its first file.
[[nodiscard]] LockPolicy& lock_policy();

}  // namespace railwatt::results
