#pragma once

// A battery that charges while it discharges burns energy in its losses. That pays at negative
// prices, so the optimum of the convex problem may do it. No real battery can.

#include <string>
#include <vector>

#include "model/solve/plan.hpp"

namespace railwatt {

/// The most that any battery charges and discharges at once, anywhere in the plan.
[[nodiscard]] double most_simultaneous_mw(const Grid& grid, const Plan& plan);

/// A warning for each battery that does so by more than the solver's noise.
[[nodiscard]] std::vector<std::string> simultaneous_warnings(const Grid& grid, const Fan& fan,
                                                             const Plan& plan,
                                                             const TimeZone& zone);

/// Finds the batteries that burn over `harmless_mwh` in the first stage, and adds the smaller of
/// their two quantities to `idle`, for the next solve to hold at zero. True if there are any.
[[nodiscard]] bool idle_wasteful_batteries(const Grid& grid, const Plan& plan, double harmless_mwh,
                                           std::vector<int>& idle);

}  // namespace railwatt
