#pragma once

#include "model/scenarios/fan.hpp"

namespace railwatt {

/// The inputs at one stage of one scenario. It notes whether another scenario could have given
/// other answers, so that formulas are evaluated once where they can be.
class ScenarioNode {
 public:
  ScenarioNode(const Grid& grid, const Fan& fan, int stage, int scenario, double regularization = 0)
      : grid_(grid),
        fan_(fan),
        stage_(stage),
        scenario_(scenario),
        regularization_(regularization) {}

  [[nodiscard]] int stage() const { return stage_; }
  [[nodiscard]] int scenario() const { return scenario_; }

  [[nodiscard]] double operator()(InputId id) const { return (*this)(id, stage_); }
  [[nodiscard]] double operator()(InputId id, int stage) const {
    return fan_(id, stage, scenario_of(id));
  }
  /// For formulas that read the input from the fan themselves.
  [[nodiscard]] int scenario_of(InputId id) const {
    varies_ |= grid_[id].uncertain;
    return scenario_;
  }

  /// For formulas that read something else which differs between scenarios.
  [[nodiscard]] int own_scenario() const {
    varies_ = true;
    return scenario_;
  }

  /// The curvature that the regularisation gives each of the paper's variables.
  [[nodiscard]] double regularization() const {
    varies_ |= regularization_ > 0;
    return regularization_;
  }

  [[nodiscard]] bool varies() const { return varies_; }

 private:
  const Grid& grid_;
  const Fan& fan_;
  int stage_;
  int scenario_;
  double regularization_;
  mutable bool varies_ = false;
};

}  // namespace railwatt
