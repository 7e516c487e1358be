#pragma once

// Energy by settlement period. Rows on that axis are in MW summed over the period's stages.

#include "model/formulation/builder.hpp"

namespace railwatt {

/// Adds to row k the sum of `power` over the stages of the k-th settlement period, if that period
/// `counts`.
void add_period_sums(Builder& builder, const Constraints& rows, const Variables& power,
                     engine::FunctionRef<bool(const Period&)> counts);

/// The mean of an input over those of the stages for which the fan has a value; zero without any.
[[nodiscard]] double mean_over(const Fan& fan, InputId id, StageRange stages, int scenario = 0);
[[nodiscard]] double expected_mean_over(const Fan& fan, InputId id, StageRange stages);

/// What the stages of the horizon owe to a period: their share of its energy that is still open.
[[nodiscard]] double due_mwh(const StepData& step, const Period& period, double position_mw,
                             double delivered_mwh);

}  // namespace railwatt
