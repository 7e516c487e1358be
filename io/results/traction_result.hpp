#pragma once

#include "io/results/origin.hpp"
#include "io/results/result_folder.hpp"
#include "synthesis/result.hpp"

namespace railwatt::results {

/// Writes traction.csv and then the summary, result.json.
void write_traction_result(ResultFolder& folder, const Origin& origin,
                           const synthesis::Result& result);

}  // namespace railwatt::results
