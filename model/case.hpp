#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "model/grid/grid.hpp"

namespace railwatt {

struct Timeline {
  Time start{};
  int steps = 1;
  int horizon = 1;
  TimeZone zone;
  int measurement_delay = 0;  ///< in stages

  /// The last quarter-hour whose measurements the instant `now` knows.
  [[nodiscard]] Time last_known(Time now) const { return now - measurement_delay * stage_length; }
};

/// The scenarios that a file gives for one instant.
struct ScenarioSet {
  std::vector<std::string> names;
  std::vector<double> probabilities;  ///< normalised
  int stages = 1;                     ///< including stage 0, which the file need not give
  std::vector<double> values;         ///< [column][stage][scenario]; unknown in a gap

  [[nodiscard]] double value(std::size_t column, int stage, int scenario) const {
    return values[(column * stages + stage) * names.size() + scenario];
  }
};

struct ScenarioTable {
  std::string file;
  std::vector<InputId> columns;  ///< each of these inputs is marked uncertain
  std::map<Time, ScenarioSet> issues;
};

/// The errors that the generator lays over the forecasts.
struct ErrorModel {
  double motoring_error = 0.08;  ///< standard deviation, relative to the forecast
  double braking_error = 0.2;
  double renewable_error = 0.25;
  double time_correlation = 0.7;  ///< from one stage to the next
  double area_correlation = 0.3;  ///< between any two areas
};

/// Where the errors of scenarios come from that no file gives.
enum class ScenarioMethod { model, history };

struct Scenarios {
  std::shared_ptr<const ScenarioTable> table;  ///< without one, the generator draws them
  int count = 1;
  std::uint64_t seed = 0;
  ErrorModel errors;
  ScenarioMethod method = ScenarioMethod::model;
  int history_days = 28;
};

struct Case {
  std::string name;
  Timeline time;
  Grid grid;
  Scenarios scenarios;
};

}  // namespace railwatt
