#include "cli/lock_wait.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdlib>

#include "cli/console.hpp"
#include "cli/interrupts.hpp"
#include "io/files/lock_policy.hpp"
#include "model/error.hpp"

namespace railwatt::cli {

void set_lock_policy() {
  results::LockPolicy& policy = results::lock_policy();
  if (const char* text = std::getenv("RAILWATT_LOCK_TIMEOUT"); text != nullptr && *text != '\0') {
    char* end = nullptr;
    const double seconds = std::strtod(text, &end);
    if (*end != '\0' || !(seconds >= 0)) {
      throw InputError(fmt::format(
          R"(RAILWATT_LOCK_TIMEOUT is "{}", but must be a number of seconds, or "inf")", text));
    }
    policy.timeout = std::chrono::duration<double>(seconds);
  }
  policy.poll = throw_if_interrupted;
  policy.announce = [timeout = policy.timeout](const std::filesystem::path& subject) {
    print_warnings(std::array{fmt::format(
        "{}: another process holds its lock; waiting for up to {:g} s (RAILWATT_LOCK_TIMEOUT)",
        subject.string(), timeout.count())});
  };
}

}  // namespace railwatt::cli
