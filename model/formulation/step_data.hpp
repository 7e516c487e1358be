#pragma once

#include <algorithm>
#include <cmath>

#include "model/control/state.hpp"
#include "model/formulation/scenario_node.hpp"
#include "model/solve/plan.hpp"

namespace railwatt {

using engine::Bounds;
using engine::infinity;

/// All that a decision is made from.
struct StepData {
  const Grid& grid;
  const Fan& fan;
  const State& state;

  [[nodiscard]] ScenarioNode at(int stage, int scenario = 0) const {
    return {grid, fan, stage, scenario};
  }

  /// The expectation of `value(moment)`, summed over the stages.
  template <class Value>
  [[nodiscard]] double expected_sum(const Value& value) const {
    double sum = 0;
    for (int t = 0; t < fan.stages(); ++t) {
      for (int m = 0; m < fan.scenarios(); ++m) sum += fan.probabilities[m] * value(at(t, m));
    }
    return sum;
  }
};

/// What an asset can feed into its area in the first stage. Zero is always within `hard`.
struct InjectionLimits {
  double planned_mw = 0;
  Bounds hard;
  Bounds soft = hard;  ///< to leave it is to break `constraint`
  Constraint constraint = Constraint::terminal_energy;
};

/// Finds the constraints that a plan breaks, from the plan's own values.
class Audit {
 public:
  /// `applied_only` passes over what is merely foreseen.
  Audit(const Fan& fan, double tolerance, bool applied_only, std::vector<Relaxation>& found)
      : fan_(fan), tolerance_(tolerance), applied_only_(applied_only), found_(found) {}

  /// `excess(scenario)` is the value minus the bound that it is beyond, or zero.
  template <class Excess>
  void check(Relaxation relaxation, const Excess& excess) {
    if (applied_only_ && !relaxation.applied) return;
    // Unserved load comes on top of the balance's own residual.
    const double threshold =
        relaxation.constraint == Constraint::load ? tolerance_ / 2 : tolerance_;
    for (int m = 0; m < fan_.scenarios(); ++m) {
      const double size = excess(m);
      if (std::abs(size) <= threshold) continue;
      relaxation.probability += fan_.probabilities[m];
      if (std::abs(size) > std::abs(relaxation.size)) relaxation.size = size;
    }
    if (relaxation.size != 0) found_.push_back(relaxation);
  }

 private:
  const Fan& fan_;
  double tolerance_;
  bool applied_only_;
  std::vector<Relaxation>& found_;
};

/// How far `value` lies beyond `bounds`, with its sign.
[[nodiscard]] inline double excess(double value, Bounds bounds) {
  return value - std::clamp(value, bounds.lower, bounds.upper);
}

}  // namespace railwatt
