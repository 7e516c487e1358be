#pragma once

#include <string_view>

namespace railwatt::test {

/// Gives `input` to the parser named by `target`: the name of a folder of seeds.
/// For case, gtfs, pypsa and workbook it is a bundle of several files.
/// Returns whether it is accepted. Any outcome but that or an InputError is a finding.
bool parse(std::string_view target, std::string_view input);

}  // namespace railwatt::test
