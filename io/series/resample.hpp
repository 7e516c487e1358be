#pragma once

// From the values of a file's rows to the quarter-hour grid.

#include <cstdint>
#include <span>
#include <vector>

#include "model/time.hpp"

namespace railwatt {

/// A value that holds for some time. Intervals come in order of time and do not overlap.
struct Interval {
  Time begin{};
  Time end{};
  double value = 0;       ///< unknown in a gap
  bool is_blank = false;  ///< the gap is a cell without a value, not a faulty one
};

/// Some files give an hourly value in the first of four quarter-hours and leave the others blank.
/// This joins such hours where the column is hourly there, and not where a meter has failed.
void join_hours(std::vector<Interval>& intervals);

/// The quarter-hours that some intervals touch.
struct QuarterHours {
  Time first{};
  std::int64_t count = 0;
};

[[nodiscard]] QuarterHours quarter_hours(Time begin, Time end);

/// Weighted by time; unknown unless values cover the whole quarter-hour.
[[nodiscard]] std::vector<double> means_of(std::span<const Interval> intervals, QuarterHours grid);

/// At each boundary, linear from one interval's begin to the next; the last value holds to its end.
/// Time between two intervals is a gap unless `bridge` is set.
[[nodiscard]] std::vector<double> levels_of(std::span<const Interval> intervals, QuarterHours grid,
                                            bool bridge);

}  // namespace railwatt
