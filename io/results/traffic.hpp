#pragma once

#include <cstdint>

namespace railwatt::results {

/// What the processes of a job have sent each other, all told.
struct Traffic {
  int processes = 1;
  std::int64_t rounds = 0;  ///< in which a process had to wait for others
  std::int64_t messages = 0;
  std::int64_t bytes = 0;
  std::int64_t result_bytes = 0;  ///< of finished plans, which the other counts leave out
};

}  // namespace railwatt::results
