#pragma once

#include <algorithm>
#include <cmath>

#include "model/control/state.hpp"
#include "model/formulation/scenario_node.hpp"
#include "model/grid/market.hpp"
#include "model/solve/plan.hpp"

namespace railwatt {

class SuppliedLosses;

/// All that a decision is made from.
struct StepData {
  const Grid& grid;
  const Fan& fan;
  const State& state;
  const SuppliedLosses* losses = nullptr;  ///< while a solve holds them as loads

  [[nodiscard]] ScenarioNode at(int stage, int scenario = 0) const {
    return {grid, fan, stage, scenario};
  }

  /// The k-th settlement period from the one that holds the instant.
  [[nodiscard]] Period period(int k) const {
    return settlement_period(grid.market, fan.now, fan.stages(), k);
  }

  /// The expectation of `value(node)`, summed over the stages.
  template <class Value>
  [[nodiscard]] double expected_sum(const Value& value) const {
    double sum = 0;
    for (int t = 0; t < fan.stages(); ++t) {
      for (int m = 0; m < fan.scenarios(); ++m) sum += fan.probabilities[m] * value(at(t, m));
    }
    return sum;
  }
};

/// How far `value` lies beyond `bounds`, with its sign.
[[nodiscard]] inline double excess(double value, Bounds bounds) {
  return value - std::clamp(value, bounds.lower, bounds.upper);
}

}  // namespace railwatt
