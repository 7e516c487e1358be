#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "io/results/provenance.hpp"
#include "io/results/result_folder.hpp"
#include "model/control/closed_loop.hpp"

namespace railwatt::results {

/// The content of kpis.json.
[[nodiscard]] nlohmann::ordered_json run_figures(const Provenance& origin, const Run& run);

/// The content of result.json.
[[nodiscard]] nlohmann::ordered_json plan_figures(const Provenance& origin, const Fan& fan,
                                                  const Plan& plan);

// These write a command's summary, which comes after its other results.

void write_kpis_json(ResultFolder& folder, const Provenance& origin, const Run& run);
void write_result_json(ResultFolder& folder, const Provenance& origin, const Fan& fan,
                       const Plan& plan);

/// For one live step, with the running totals after it. Returns the text.
std::string write_result_json(ResultFolder& folder, const Provenance& origin, const Fan& fan,
                              const Plan& plan, const Kpis& kpis, int skipped_steps);

}  // namespace railwatt::results
