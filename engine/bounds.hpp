#pragma once

#include <algorithm>
#include <limits>

namespace railwatt::engine {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Bounds {
  double lower = 0;
  double upper = 0;
};

/// The part of `inner` that lies within `outer`, or else the nearest end of `outer`.
[[nodiscard]] inline Bounds within(Bounds inner, Bounds outer) {
  return {std::clamp(inner.lower, outer.lower, outer.upper),
          std::clamp(inner.upper, outer.lower, outer.upper)};
}

}  // namespace railwatt::engine
