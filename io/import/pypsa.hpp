#pragma once

#include <filesystem>

#include "io/import/case_draft.hpp"

namespace railwatt::importer {

/// The dispatch of a network that PyPSA has written with export_to_csv_folder. Throws InputError.
[[nodiscard]] CaseDraft import_pypsa(const std::filesystem::path& folder);

}  // namespace railwatt::importer
