#pragma once

// Limits on packed and structured files. A year of quarter-hours in 100 columns stays below them.

#include <cstddef>

namespace railwatt::limits {

/// Of all that is unpacked from one file, and of an XML or JSON text.
inline constexpr std::size_t unpacked_bytes = 256U << 20U;
/// Archives inside each other. A zipped workbook makes two.
inline constexpr int archive_depth = 3;
/// Files in a zip, lists in a JSON text, and headers in one table.
inline constexpr int parts = 10'000;
/// Of XML elements, and of JSON's lists and objects.
inline constexpr int nesting = 64;
/// Elements and attributes.
inline constexpr std::ptrdiff_t xml_parts = 20'000'000;
inline constexpr int json_values = 5'000'000;
/// Of a table that is made from a workbook, XML or JSON.
inline constexpr int columns = 16'384;
inline constexpr std::size_t cells = 20'000'000;
/// Of a file of [tables].
inline constexpr int item_columns = 500;
inline constexpr int item_cells = 1'000'000;

}  // namespace railwatt::limits
