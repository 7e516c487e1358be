#pragma once

#include <vector>

#include "model/grid/item.hpp"

namespace railwatt::forecast {

/// What is expected of the measured inputs at one instant. It reads no later measurement.
class Baseline {
 public:
  Baseline(const TimeZone& zone, Time now, int stages);

  /// The input's forecast, which may have gaps. Without one it is the measurement at the same
  /// local time yesterday, and where that is missing the measurement at the instant.
  [[nodiscard]] double operator()(const Input& input, int stage) const;

 private:
  Time now_;
  std::vector<Time> yesterday_;  ///< by stage; an earlier day where yesterday is still to come
};

}  // namespace railwatt::forecast
