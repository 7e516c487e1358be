#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt::results {

inline constexpr std::array<std::string_view, 2> summary_names{"kpis.json", "result.json"};

/// The top-level entries of a kpis.json or result.json, and its costs as "costs.<part>".
struct Summary {
  std::string name;  ///< which of the two it is
  std::map<std::string, double, std::less<>> numbers;
  std::map<std::string, std::string, std::less<>> texts;  ///< a list of texts is joined by spaces
};

/// Throws InputError unless `folder` holds results in a format that this version knows.
[[nodiscard]] Summary read_summary(const std::filesystem::path& folder);

/// The results that were written with a summary; none if the file is absent or is not one.
[[nodiscard]] std::vector<std::string> listed_files(const std::filesystem::path& summary);

}  // namespace railwatt::results
