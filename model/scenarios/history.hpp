#pragma once

#include <optional>
#include <vector>

#include "model/case.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt::forecast {

/// Makes scenarios from the case's own past forecast errors, as replay.hpp describes. A scenario
/// replays one stretch in all inputs, so they keep the correlations that they really have.
class History {
 public:
  /// The case must outlive it.
  explicit History(const Case& study);

  /// Fills the stages after the first of every measured input. False, with the fan unchanged, if
  /// the past has too few stretches for that.
  [[nodiscard]] bool fill(Fan& fan);

  /// So many days must offer a stretch.
  [[nodiscard]] int least_days() const { return (study_->scenarios.history_days + 3) / 4; }

 private:
  /// The errors of one input over the last `history_days`.
  struct Record {
    InputId id;
    std::vector<double> errors;
  };

  void record_until(Time last_known);
  [[nodiscard]] bool is_recorded(int lag, int length) const;
  [[nodiscard]] std::vector<int> choose_lags(int count, int length) const;

  const Case* study_;
  int depth_;                    ///< the stages before the last measurement that a record holds
  std::vector<Record> records_;  ///< of the inputs that can err
  std::vector<InputId> exact_;   ///< constants, and series that are their own forecast
  std::optional<Time> recorded_until_;
};

}  // namespace railwatt::forecast
