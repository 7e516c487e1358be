#pragma once

// The text of report.html: one page that holds its data, its scripts and the chart library.

#include <string>

#include "io/results/provenance.hpp"
#include "model/control/closed_loop.hpp"
#include "synthesis/result.hpp"

namespace railwatt::cli {

[[nodiscard]] std::string run_report(const results::Provenance& origin, const Run& run);
[[nodiscard]] std::string plan_report(const results::Provenance& origin, const Fan& fan,
                                      const Plan& plan);
[[nodiscard]] std::string traction_report(const results::Provenance& origin,
                                          const synthesis::Result& result);

}  // namespace railwatt::cli
