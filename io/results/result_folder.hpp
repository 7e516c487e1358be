#pragma once

#include <filesystem>
#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/files/staged_file.hpp"

namespace railwatt::results {

/// Whether newer results supersede a file of this name. They never do traction.csv and
/// day_ahead.csv, which are written for later commands to read.
[[nodiscard]] bool is_perishable(std::string_view name);

/// The results of one command. Nothing in the folder changes until all of them are on the disk.
///
/// A summary (result.json, kpis.json) lists the files that were written with it. Those are removed
/// when newer results arrive, so two commands' results never mix. No other file is touched.
/// After a kill at any moment the folder holds results of one command only, and all of them if it
/// holds the summary.
class ResultFolder {
 public:
  /// Throws InputError at once where nothing can be written. Creates nothing yet.
  explicit ResultFolder(std::filesystem::path path);

  /// Names the files that the command has read. No result replaces or removes one of them.
  void spare(std::vector<std::filesystem::path> inputs) { inputs_ = std::move(inputs); }
  [[nodiscard]] bool is_input(const std::filesystem::path& file) const;

  void write(const std::string& name, const Writer& writer);
  void write(const std::string& name, const std::string& text);
  /// Puts the files in place. `first` goes before them, once nothing more can run out of space.
  void commit(StagedFile* first = nullptr);

  /// Of the files written so far.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

 private:
  [[nodiscard]] std::vector<std::string> stale_names() const;

  std::filesystem::path path_;
  std::vector<std::filesystem::path> inputs_;
  std::optional<Descriptor> lock_;  ///< on the folder, from the first write to the commit
  std::vector<std::string> names_;
  std::list<StagedFile> files_;
};

}  // namespace railwatt::results
