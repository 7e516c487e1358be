#pragma once

#include "synthesis/result.hpp"
#include "synthesis/train_run.hpp"

namespace railwatt::synthesis {

/// Traction without any train.
[[nodiscard]] Traction idle_traction(int areas, Time first, int quarter_hours);

/// Adds a run whose clock reads zero at `origin`, `weight` times over. What lies outside the
/// quarter-hours of `traction` is dropped.
void meter(const TrainRun& run, Time origin, Traction& traction, double weight = 1);

}  // namespace railwatt::synthesis
