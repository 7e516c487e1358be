#pragma once

// While free power goes unused, it costs nothing to drain a battery that can be refilled later, or
// whose energy has no value. An optimum may do so, but no operator would.

#include <vector>

#include "model/formulation/step_data.hpp"

namespace railwatt {

/// Finds the batteries that discharge in the first stage although unused braking and renewable
/// power could stand in, and adds their discharge to `idle`. True if there are any.
[[nodiscard]] bool idle_needless_discharge(const StepData& step, const Plan& plan, double noise_mw,
                                           std::vector<int>& idle);

}  // namespace railwatt
