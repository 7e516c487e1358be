#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace railwatt {

/// That one key of a case may name.
inline constexpr int most_files = 10'000;

/// The file or folder `pattern`, relative to `folder`. If none has that very name, those that match
/// it with *, ? and [0-9], in order of their names. A backslash stands for a slash.
[[nodiscard]] std::vector<std::filesystem::path> matching_files(const std::filesystem::path& folder,
                                                                std::string pattern);

/// Those of all the patterns, each once. Throws InputError if a pattern has none, and beyond
/// most_files.
[[nodiscard]] std::vector<std::filesystem::path> find_files(const std::filesystem::path& folder,
                                                            std::span<const std::string> patterns);

}  // namespace railwatt
