#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"
#include "model/scenarios/fan.hpp"
#include "model/scenarios/history.hpp"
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
  explicit Forecaster(const Case& study, Foresight foresight = Foresight::scenarios,
                      BadData bad_data = BadData::refuse);

  /// A valid fan, with fewer stages than the horizon where prices or forecasts end inside it.
  /// It holds until the next call. Throws InputError for a gap that `now` needs and that is not
  /// bridged.
  const Fan& issue(Time now);

  /// Whether stage 0 is only an estimate, because the measurements are delayed.
  [[nodiscard]] bool is_delayed() const {
    return study_->time.measurement_delay > 0 && foresight_ != Foresight::perfect;
  }
  /// The last fan, with the real values of its quarter-hour in stage 0.
  [[nodiscard]] Fan reveal() const;

  /// A shortened horizon and a lack of history are told once, however many instants they concern.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// The inputs of the last fan whose measurement had to be replaced.
  [[nodiscard]] const std::vector<InputId>& substituted() const { return substituted_; }

 private:
  [[nodiscard]] int stages_at(Time now);
  void read_series(InputId id, Fan& fan) const;
  void read_present(InputId id, Fan& fan);
  void add_errors(Fan& fan);

  const Case* study_;
  Foresight foresight_;
  BadData bad_data_;
  forecast::Horizon horizon_;
  std::optional<forecast::History> history_;
  std::optional<Fan> fan_;
  std::optional<Fan> mean_;
  std::vector<InputId> substituted_;
  std::vector<std::string> warnings_;
  bool warned_of_horizon_ = false;
  bool warned_of_history_ = false;
};

}  // namespace railwatt
