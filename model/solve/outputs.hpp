#pragma once

#include "model/formulation/builder.hpp"

namespace railwatt {

/// Writes one quantity of the plan from the solution of the variables that it is bound to.
/// `distance(position, scenario)` is their distance from their origin.
template <class Distance>
void write_variables(const StepData& step, const Output& output, int quantity,
                     const Distance& distance, Plan& plan) {
  const Variables& variables = output.variables;
  for (int k = 0; k < variables.shape.size; ++k) {
    const auto [begin, end] = stages_of(step, variables.shape, k);
    for (int t = std::max(begin, 0); t < std::min(end, plan.stages); ++t) {
      const std::span<double> values = plan.slice(quantity, t, t + 1);
      const ScenarioNode first = step.at(t);
      const double common = variables.origin(first);
      for (int m = 0; m < plan.scenarios; ++m) {
        const double origin = first.varies() ? variables.origin(step.at(t, m)) : common;
        values[m] = portion_of(output.portion, origin, distance(k, m)) + 0.0;  // not -0
      }
    }
  }
}

/// The same for a quantity that is bound to the prices of rows. The first stage is one decision for
/// all scenarios. How they split its price is arbitrary, so each gets the expectation.
template <class Price>
void write_prices(const StepData& step, const Output& output, int quantity, const Price& price,
                  Plan& plan) {
  double first = 0;
  for (int m = 0; m < plan.scenarios; ++m) first += step.fan.probabilities[m] * price(0, m);
  for (int t = 0; t < plan.stages; ++t) {
    for (int m = 0; m < plan.scenarios; ++m)
      plan(quantity, t, m) = output.factor * (t == 0 ? first : price(t, m)) + 0.0;
  }
}

}  // namespace railwatt
