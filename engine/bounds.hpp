#pragma once

#include <limits>

namespace railwatt::engine {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Bounds {
  double lower = 0;
  double upper = 0;
};

}  // namespace railwatt::engine
