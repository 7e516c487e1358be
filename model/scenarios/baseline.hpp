#pragma once

// What was measured of an input, and what was expected of it.

#include <vector>

#include "model/grid/key.hpp"

namespace railwatt::forecast {

/// How far below zero a meter may read while nothing flows.
inline constexpr double meter_noise_mw = 1;

/// The measurement at `time`, with negative noise clipped. Unknown where it is missing or
/// impossible.
[[nodiscard]] double measured(const Input& input, Time time);

/// The last measurement in the day up to `time`, or unknown.
[[nodiscard]] double last_measured(const Input& input, Time time);

/// The input's forecast for `time`, or without one the measurement at the same local time on the
/// day before. Unknown where that is missing or impossible.
[[nodiscard]] double expected(const Input& input, const TimeZone& zone, Time time);

/// A forecast plus the last error, if that is known, and never negative.
[[nodiscard]] double corrected(double forecast, double last_error);

/// A timetable stands for both the measurement and the forecast of an area that names neither.
[[nodiscard]] bool is_own_forecast(const Input& input);

/// What is expected of the measured inputs over one horizon. It reads no later measurement.
class Baseline {
 public:
  /// The measurements are known up to `delay` stages before `now`.
  Baseline(const TimeZone& zone, Time now, int stages, int delay = 0);

  /// The input's forecast, which may have gaps. Without one it is the measurement at the same
  /// local time yesterday, and where that is missing the last measurement.
  [[nodiscard]] double operator()(const Input& input, int stage) const;

 private:
  Time now_;
  Time last_known_;
  std::vector<Time> yesterday_;  ///< by stage; an earlier day where yesterday is still to come
};

}  // namespace railwatt::forecast
