#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>

#include "io/files/descriptor.hpp"

namespace railwatt::results {

using Writer = std::function<void(std::ostream&)>;

/// The next version of a file. It is written beside the file, as .<name>.partial, and takes its
/// place in one rename, so a reader, a kill or a full disk finds the old content or the new. The
/// file keeps its owner, group and permissions.
///
/// The object is also a lock: another one for the same file, in any process, waits in its
/// constructor until this one is committed or destroyed, or lock_policy() ends the wait.
class StagedFile {
 public:
  /// Makes missing folders and follows a symbolic link. A device or pipe is written directly.
  explicit StagedFile(const std::filesystem::path& path);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  void write(const Writer& writer);
  /// Removes the old content ahead of the rename. The new one still inherits who may access it.
  void remove_earlier();
  /// The rename alone, for a caller that moves several files and then syncs their folder.
  void put_in_place();
  /// Returns once the rename, too, is on the disk.
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path draft_;
  std::optional<Descriptor> held_;  ///< the draft, until it is committed
};

/// Stages, writes and commits.
void replace_file(const std::filesystem::path& path, const Writer& writer);

/// To ask before long work. They throw InputError and leave nothing behind.
void require_writable_file(const std::filesystem::path& path);
void require_writable_folder(const std::filesystem::path& path);

}  // namespace railwatt::results
