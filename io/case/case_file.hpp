#pragma once

#include <filesystem>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "io/case/toml_tree.hpp"
#include "io/series/series_files.hpp"
#include "io/text/findings.hpp"

namespace railwatt {

/// What all tables of a case share while it is read.
struct CaseFile {
  /// Reads the file, adds the items of its [tables] and applies the overrides. Throws InputError.
  CaseFile(const std::filesystem::path& path, std::span<const std::string> overrides);

  /// Records a fault for each key of a table that has been read without asking for that key.
  void refuse_unknown_keys();

  std::filesystem::path folder;
  TomlNode root;
  TimeZone zone;
  bool live = false;  ///< the series files may be in the middle of being written
  Findings findings;
  SeriesFiles series{findings};
  std::set<std::filesystem::path> named_files;
  /// Many series may meet the same fault in a file. Only the first reports it.
  std::set<std::string> file_faults;
};

/// Throws InputError.
[[nodiscard]] TomlNode read_toml(const std::filesystem::path& path);

}  // namespace railwatt
