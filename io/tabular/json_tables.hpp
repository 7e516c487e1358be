#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/tabular/sheet.hpp"

namespace railwatt {

/// The tables in a JSON text: each list of records or rows, and each object with parallel lists or
/// with times as its keys. They are named by the keys that lead to them, and their lines count the
/// records from 1. Returns only the table `wanted`, if that is not empty. Throws InputError.
[[nodiscard]] std::vector<Sheet> read_json_tables(std::string_view text, const std::string& name,
                                                  std::string_view wanted);

}  // namespace railwatt
