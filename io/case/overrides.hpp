#pragma once

#include <string_view>

#include "io/case/toml_tree.hpp"

namespace railwatt {

/// Applies key=value to a case. The key is a dotted path, in which an item goes by its id, with or
/// without its kind. The value is TOML, or else plain text; without one, the key is removed.
/// Throws InputError.
void apply_override(TomlNode& root, std::string_view assignment);

}  // namespace railwatt
