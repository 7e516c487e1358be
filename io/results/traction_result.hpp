#pragma once

#include "io/results/json.hpp"
#include "io/results/provenance.hpp"
#include "io/results/result_folder.hpp"
#include "synthesis/result.hpp"

namespace railwatt::results {

[[nodiscard]] Json figures_of(const synthesis::Tally& tally);

/// Writes traction.csv and then the summary, result.json.
void write_traction_result(ResultFolder& folder, const Provenance& origin,
                           const synthesis::Result& result);

}  // namespace railwatt::results
