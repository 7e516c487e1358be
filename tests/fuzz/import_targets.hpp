#pragma once

#include <string_view>

namespace railwatt::test {

/// Whatever is imported must be a valid case. The input of PyPSA is a bundle.
void parse_matpower_case(std::string_view input);
void parse_pypsa_export(std::string_view input);

}  // namespace railwatt::test
