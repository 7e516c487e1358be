#pragma once

// What becomes of the water when plants leave their set-points to make up for a forecast error.

#include "model/formulation/step_data.hpp"

namespace railwatt {

/// The share of their headroom that all plants of a reservoir can use in the first stage, with the
/// water that the plan spills there or leaves above the reservoir's floor.
[[nodiscard]] double share_of_headroom(const Reservoir& reservoir, const StepData& step,
                                       const Plan& plan);

/// Brings the reservoirs' first stage, which is still the plan's, in line with the plants'.
void follow_real_generation(const StepData& step, Plan& record);

}  // namespace railwatt
