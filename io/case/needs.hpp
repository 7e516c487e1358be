#pragma once

#include "io/case/case_file.hpp"
#include "io/case/read_case.hpp"

namespace railwatt {

/// Looks over the values that the instants of a dispatch will read, so that a long run does not
/// fail near its end. Records the first gap and the first bad value of each series, and the first
/// time at which an item's cost is not convex. It passes over values that already have a fault,
/// and for Purpose::step over those that the forecaster bridges.
void check_needs(const LoadedCase& loaded, CaseFile& file);

}  // namespace railwatt
