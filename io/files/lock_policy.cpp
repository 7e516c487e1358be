#include "io/files/lock_policy.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <thread>
#include <utility>

namespace railwatt::results {

void LockPolicy::wait_for(const std::filesystem::path& subject,
                          const std::function<bool()>& try_lock) const {
  using namespace std::chrono_literals;
  const auto began = std::chrono::steady_clock::now();
  for (bool announced = false; !try_lock(); std::this_thread::sleep_for(10ms)) {
    poll();
    const auto waited = std::chrono::steady_clock::now() - began;
    if (waited >= timeout) {
      throw std::runtime_error(
          fmt::format("{}: another process still holds its lock after {:g} s; nothing was written",
                      subject.string(), timeout.count()));
    }
    if (waited >= 500ms && !std::exchange(announced, true)) announce(subject);
  }
}

LockPolicy& lock_policy() {
  static LockPolicy policy;
  return policy;
}

}  // namespace railwatt::results
