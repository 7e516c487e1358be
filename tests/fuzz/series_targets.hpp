#pragma once

#include <string_view>

namespace railwatt::test {

/// Reads the column p of a series file in any format. Throws InputError.
void parse_series(std::string_view input);

/// Reads a case whose [tables] take the areas from this file. Throws InputError.
void parse_item_table(std::string_view input);

}  // namespace railwatt::test
