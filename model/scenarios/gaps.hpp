#pragma once

// Which missing values matter, and how they are reported.

#include <string>

#include "model/case.hpp"
#include "model/error.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt::forecast {

/// Whether the problem of the fan's instant reads the input at `stage`, which for a schedule may
/// lie outside the horizon.
[[nodiscard]] bool is_needed(const Grid& grid, const Fan& fan, InputId id, int stage);

/// "step 57 (2024-05-13 14:00)", counted from 1; outside the case's steps, just the instant.
[[nodiscard]] std::string describe_instant(const Timeline& timeline, Time now);

/// The error for a value at `time` that `series` lacks and the instant `now` needs.
[[nodiscard]] InputError gap_error(const Case& study, const Series& series, Time time, Time now);

}  // namespace railwatt::forecast
