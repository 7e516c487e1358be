#pragma once

#include <filesystem>

#include "io/import/case_draft.hpp"

namespace railwatt::importer {

/// The two DC approximations of a branch.
enum class DcModel {
  reactance,   ///< susceptance 1 / (x · tap), with the phase shift, as in MATPOWER
  admittance,  ///< susceptance x / (r² + x²), without tap or shift, as in PGLib's DC optima
};

/// The DC optimal power flow of a MATPOWER file, as a case of one stage. Throws InputError.
[[nodiscard]] CaseDraft import_matpower(const std::filesystem::path& path, DcModel model);

}  // namespace railwatt::importer
