#pragma once

// For .cpp files only: the library is slow to compile.

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "io/results/result_folder.hpp"

namespace railwatt::results {

using Json = nlohmann::ordered_json;

/// The version of result.json and kpis.json.
inline constexpr int result_format = 1;

/// Bytes that are not UTF-8 become U+FFFD. An indent of -1 gives one line.
[[nodiscard]] std::string to_text(const Json& json, int indent = 2);

/// A discarded value if the text is not JSON, or is nested too deeply.
[[nodiscard]] Json from_text(std::string_view text);

/// Adds `files` to a command's summary and returns the text. Write it after the other results.
std::string write_summary(ResultFolder& folder, const std::string& name, Json summary);

}  // namespace railwatt::results
