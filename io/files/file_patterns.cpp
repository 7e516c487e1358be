#include "io/files/file_patterns.hpp"

#include <fmt/core.h>
#include <glob.h>

#include <algorithm>
#include <memory>
#include <set>
#include <string_view>
#include <system_error>
#include <utility>

#include "model/error.hpp"

namespace railwatt {
namespace {

constexpr std::string_view wildcards = "*?[";

/// As a pattern that matches nothing but this folder.
std::filesystem::path as_pattern(const std::filesystem::path& folder) {
  std::string pattern;
  for (const char c : folder.string()) {
    if (c == '\\' || wildcards.find(c) != std::string_view::npos) pattern += '\\';
    pattern += c;
  }
  return pattern;
}

InputError no_match_error(const std::filesystem::path& folder, std::string pattern) {
  std::ranges::replace(pattern, '\\', '/');
  const std::filesystem::path path = folder / pattern;
  std::string cause = pattern.find_first_of("*?") == std::string::npos
                          ? "no such file"
                          : "no file matches this pattern";
  if (std::error_code error; !std::filesystem::exists(path, error) && error)
    cause = error.message();
  return InputError(fmt::format("{}: {}", path.lexically_normal().string(), cause));
}

}  // namespace

std::vector<std::filesystem::path> matching_files(const std::filesystem::path& folder,
                                                  std::string pattern) {
  std::ranges::replace(pattern, '\\', '/');
  if (std::error_code ignored; std::filesystem::exists(folder / pattern, ignored))
    return {folder / pattern};
  if (pattern.find_first_of(wildcards) == std::string::npos) return {};

  glob_t matches{};
  const std::unique_ptr<glob_t, void (*)(glob_t*)> closer(&matches, globfree);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): only the expansion of ~ is, which is not asked for
  if (glob((as_pattern(folder) / pattern).c_str(), GLOB_NOSORT, nullptr, &matches) != 0) return {};
  std::vector<std::filesystem::path> paths(matches.gl_pathv, matches.gl_pathv + matches.gl_pathc);
  // Excel keeps such a file beside each workbook that is open.
  std::erase_if(paths, [](const auto& path) { return path.filename().string().starts_with("~$"); });
  std::ranges::sort(paths);
  return paths;
}

std::vector<std::filesystem::path> find_files(const std::filesystem::path& folder,
                                              std::span<const std::string> patterns) {
  std::vector<std::filesystem::path> found;
  std::set<std::filesystem::path> seen;
  for (const std::string& pattern : patterns) {
    std::vector<std::filesystem::path> paths = matching_files(folder, pattern);
    if (paths.empty()) throw no_match_error(folder, pattern);
    for (std::filesystem::path& path : paths) {
      if (seen.insert(path.lexically_normal()).second) found.push_back(std::move(path));
    }
    if (std::ssize(found) > most_files)
      throw InputError(fmt::format("{}: more than the limit of {} files", pattern, most_files));
  }
  return found;
}

}  // namespace railwatt
