#pragma once

// [tables]: items in CSV files and workbooks, one in each row. They join the case's tree as if they
// had been written as [[kind]] tables, so nothing that reads an item needs to know of them.

#include <vector>

#include "io/case/case_file.hpp"

namespace railwatt {

/// Appends the rows of each file to the tables of its kind. Records faults in `file`.
void add_item_tables(CaseFile& file);

/// The elements of a cell that a key reads as a list: "a, b", "46.9, 7.4" or "46,9; 7,4".
[[nodiscard]] std::vector<TomlNode> split_cell(const TomlNode& cell);

}  // namespace railwatt
