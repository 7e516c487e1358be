#pragma once

#include <filesystem>

#include "io/import/case_draft.hpp"
#include "io/results/result_folder.hpp"

namespace railwatt::importer {

/// Whether one horizon covers all snapshots. Otherwise the case has a step for each quarter-hour.
[[nodiscard]] bool fits_one_horizon(const CaseDraft& draft);

/// Throws InputError if the folder has files that write_case() would replace but has not written.
void require_no_other_case(const std::filesystem::path& folder);

/// Writes case.toml and, if anything varies in time, series.csv.
void write_case(const CaseDraft& draft, results::ResultFolder& folder);

}  // namespace railwatt::importer
