#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"
#include "model/scenarios/fan.hpp"
#include "model/scenarios/horizon.hpp"

namespace railwatt {

/// What the controller is told about the future.
enum class Foresight {
  scenarios,  ///< the whole fan
  mean,       ///< one scenario: the fan's expectation
  perfect,    ///< one scenario: what will be measured. Not causal; a bound for studies
};

/// Issues the fan of each instant from a case, which must outlive it.
class Forecaster {
 public:
  explicit Forecaster(const Case& study, Foresight foresight = Foresight::scenarios);

  /// A valid fan, with fewer stages than the horizon where prices or forecasts end inside it.
  /// It holds until the next call. Throws InputError for a gap or a bad value that `now` needs.
  const Fan& issue(Time now);

  /// Each is given once, however many instants it concerns.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  /// Where an input's stages after the first come from.
  enum class Source { series, table, generator };

  [[nodiscard]] Source source_of(InputId id) const;
  [[nodiscard]] int stages_at(Time now, const ScenarioSet* issue);
  void read_series(InputId id, Fan& fan) const;

  const Case* study_;
  Foresight foresight_;
  std::vector<Source> sources_;  ///< by input
  forecast::DataEnd end_of_series_;
  forecast::DataEnd end_of_schedules_;
  std::optional<Fan> fan_;
  std::optional<Fan> mean_;
  std::vector<std::string> warnings_;
};

}  // namespace railwatt
