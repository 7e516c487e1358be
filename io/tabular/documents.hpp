#pragma once

// From a file of any format to tables. The format is told from the content, not from the name.

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "io/tabular/sheet.hpp"

namespace railwatt {

/// The tables of a CSV, XML or JSON file or of a workbook; at least one.
using Document = std::vector<Sheet>;

/// The document in a file, or one for each data file in a zip; at least one. Any of them may be
/// gzipped. Of workbooks and JSON it takes only `sheet`, if that is not empty. Throws InputError.
[[nodiscard]] std::vector<Document> read_documents(const std::filesystem::path& path,
                                                   std::string_view sheet = {},
                                                   LastLine last_line = LastLine::complete);

/// The same for a file that must hold just one. Throws InputError.
[[nodiscard]] Document read_document(const std::filesystem::path& path,
                                     std::string_view sheet = {});

}  // namespace railwatt
