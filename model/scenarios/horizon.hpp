#pragma once

#include <string>

#include "model/case.hpp"

namespace railwatt::forecast {

/// Where the first of several series ends. Blank cells after the last value are no part of it.
struct DataEnd {
  Time time = Time::max();
  std::string source;  ///< the file and column, for the warning

  /// Moves to the end of `series` if that is earlier.
  void include(const Series& series, Role role);
};

/// How far an instant can look ahead.
struct Reach {
  int stages = 1;
  const DataEnd* limit = nullptr;  ///< what shortened it, if anything did

  /// Keeps at least one stage: what is missing there is a gap.
  void stop_at(const DataEnd& end, Time now);
  /// Leaves out the first binding settlement period that the schedules do not cover.
  void stop_at_schedules(const DataEnd& end, const Market& market, Time now);
};

}  // namespace railwatt::forecast
