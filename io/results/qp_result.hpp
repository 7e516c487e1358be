#pragma once

#include "engine/qp/solution.hpp"
#include "io/qps/reader.hpp"
#include "io/results/result_folder.hpp"

namespace railwatt::results {

/// In the file's own sense, which may be to maximise.
[[nodiscard]] double objective_of(const QpsFile& file, const qp::Solution& solution);

/// result.json, with solution.csv and multipliers.csv, or else with certificate.csv.
void write_qp_result(ResultFolder& folder, const QpsFile& file, const qp::Solution& solution);

}  // namespace railwatt::results
