#pragma once

// Stage 0 of a measured input: what the controller takes for the present.

#include <string>

#include "model/case.hpp"
#include "model/scenarios/gaps.hpp"

namespace railwatt::forecast {

struct Present {
  double value = 0;
  std::string warning;       ///< empty if the measurement was taken as it stands
  bool substituted = false;  ///< the measurement was missing or impossible
};

/// Without a delay it is the measurement. With one it is the forecast corrected by the last error:
///
///     max(0, forecast(now) + measurement(before) - forecast(before))
///
/// BadData::bridge clips negative noise, and takes the forecast for a measurement that is missing
/// or impossible. Throws InputError for a gap that is not bridged.
[[nodiscard]] Present present(const Case& study, const Input& input, Time now, BadData bad_data);

/// Whether the instant should have the input's latest measurement. With a delay that lies before
/// the case's start at first, where a file need not have begun.
[[nodiscard]] bool is_measurement_due(const Timeline& timeline, const Input& input, Time now);

}  // namespace railwatt::forecast
