#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "model/time.hpp"

namespace railwatt::cli {

/// How the stages of one point become one value.
enum class Pooling {
  mean,
  lowest,
  highest,
  extreme,  ///< the largest in size, with its sign
};

/// The points of a report's curves. Each stands for `stride` stages: one, unless the page would
/// then be too large to open quickly.
struct TimeAxis {
  TimeAxis(Time first, int stage_count, std::size_t curves);

  /// Rounded to what a chart can show. Unknown stages are passed over.
  [[nodiscard]] std::vector<double> curve(const std::function<double(int)>& at_stage,
                                          Pooling pooling = Pooling::mean) const;

  [[nodiscard]] int point_of(int stage) const { return stage / stride; }

  /// Where each point begins and the last one ends, in minutes since 1970 on the local clock.
  [[nodiscard]] std::vector<long> local_minutes(const TimeZone& zone) const;

  Time start;
  int stages;
  int stride = 1;
};

}  // namespace railwatt::cli
