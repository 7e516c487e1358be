#pragma once

#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "model/time.hpp"

namespace railwatt {

/// Marks a gap in a series and a state that has not been measured.
inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// One column of a file on the quarter-hour grid.
struct Samples {
  std::string file;  ///< with `column`, for messages
  std::string column;
  Time first{};
  std::vector<double> means;   ///< over each quarter-hour from `first` on
  std::vector<double> levels;  ///< at each boundary from `first` on, linear between the stamps
};

/// A constant, or  scale · samples + offset.
struct Series {
  std::shared_ptr<const Samples> samples;
  double scale = 1;
  double offset = 0;

  [[nodiscard]] static Series constant(double value) { return {.offset = value}; }

  [[nodiscard]] bool is_constant(double value) const { return !samples && offset == value; }

  /// Over the quarter-hour that starts at `time`; unknown in a gap and outside the samples.
  [[nodiscard]] double mean(Time time) const { return at(&Samples::means, time); }
  /// At the instant `time`, for series that are states; unknown likewise.
  [[nodiscard]] double level(Time time) const { return at(&Samples::levels, time); }

 private:
  [[nodiscard]] double at(std::vector<double> Samples::* part, Time time) const {
    if (!samples) return offset;
    const std::vector<double>& values = *samples.*part;
    const auto k = (time - samples->first) / stage_length;
    return k >= 0 && k < std::ssize(values) ? scale * values[k] + offset : unknown;
  }
};

}  // namespace railwatt
