#pragma once

#include "model/case.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt::forecast {

/// Fills the stages after the first of every measured input with  baseline · max(0, 1 + e),  where
///
///     e(0) = stage 0 / baseline - 1
///     e(t) = a e(t-1) + error · sqrt(1 - a²) · (sqrt(c) common(t) + sqrt(1 - c) own(t))
///
/// and a and c are the correlations in time and between areas. Scenario 0 is the baseline itself.
/// The others come in pairs with opposite noise, so that a small fan is not biased by chance.
/// Where measurements are delayed, the recursion starts from that error one stage earlier.
///
/// The noise is keyed by seed, input name, absolute time and pair. Successive fans therefore share
/// their noise, which keeps warm starts good, and adding an asset changes no other input's draw.
void generate(const Case& study, Fan& fan);

}  // namespace railwatt::forecast
