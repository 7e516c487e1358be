#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "io/csv/csv_reader.hpp"

struct zip;

namespace railwatt::gtfs {

/// The files of a feed: a zip or a folder, which may hold them in a folder of their own.
class Archive {
 public:
  /// Throws InputError for a file that is no zip, and if there are several feeds inside.
  explicit Archive(std::filesystem::path path);

  [[nodiscard]] bool has(std::string_view file) const;

  /// Throws InputError if the file is missing or too large. The source throws if it is damaged,
  /// and must not outlive the archive.
  [[nodiscard]] ByteSource open(std::string_view file) const;

  /// For messages: feed.zip/stops.txt
  [[nodiscard]] std::string name(std::string_view file) const;

 private:
  [[nodiscard]] ByteSource unpack(std::string_view file) const;

  std::filesystem::path path_;
  std::shared_ptr<zip> zip_;  ///< none for a folder
  /// The zip's files by name, with slashes where some Windows programs write backslashes.
  std::map<std::string, std::uint64_t> entries_;
  std::string folder_;  ///< inside `path_`: empty, or ends with a slash
};

}  // namespace railwatt::gtfs
