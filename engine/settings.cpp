#include "engine/settings.hpp"

#include <stdexcept>

namespace railwatt::engine {

void validate(const Settings& settings) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw std::invalid_argument(message);
  };
  require(settings.tolerance >= 1e-12 && settings.tolerance <= 0.1,
          "the tolerance must lie between 1e-12 and 0.1");
  require(settings.max_iterations >= 1, "the iteration limit must be at least 1");
  require(settings.time_limit_s > 0, "the time limit must be positive");
  require(settings.threads >= 0 && settings.threads <= 1024,
          "the number of threads must lie between 1 and 1024, or be 0 for one on each core");
}

}  // namespace railwatt::engine
