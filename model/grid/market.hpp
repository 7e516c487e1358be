#pragma once

#include "model/control/state.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt {

/// A settlement period, in stages counted from the instant.
struct Period {
  int begin = 0;       ///< negative where it has already begun
  int end = 0;         ///< may lie past the horizon
  bool binds = false;  ///< gate-closed, and covered by the horizon or prorated
};

/// The k-th period from the one that holds `now`.
[[nodiscard]] Period settlement_period(const Market& market, Time now, int stages, int k);

/// The most periods that can bind at any instant.
[[nodiscard]] int most_binding_periods(const Market& market, int stages);

/// What the converter has had so far in the period that holds the instant.
[[nodiscard]] double delivered_mwh(const Converter& converter, const Market& market, const Fan& fan,
                                   const State& state);

/// What the converter must exchange in the stages that the horizon covers of a binding period.
[[nodiscard]] double due_mwh(const Converter& converter, const Market& market, const Period& period,
                             const Fan& fan, const State& state, int scenario = 0);

}  // namespace railwatt
