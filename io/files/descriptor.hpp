#pragma once

#include <filesystem>
#include <utility>

namespace railwatt::results {

/// Owns an open file or folder. Failures are thrown as std::system_error, naming the path.
class Descriptor {
 public:
  Descriptor(std::filesystem::path path, int open_flags);
  Descriptor(Descriptor&& other) noexcept
      : path_(std::move(other.path_)), number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor();

  /// Takes an exclusive lock, which ends with this object or with the process. It waits for
  /// another holder as lock_policy() says, and then throws. Messages call the file `subject`.
  void lock(const std::filesystem::path& subject) const;
  void lock() const { lock(path_); }
  /// Takes on the owner, group, permissions and access list of `model`, as far as that exists
  /// and this process may.
  void copy_access_of(const std::filesystem::path& model) const;
  /// Whether its path still leads to it: it was neither renamed nor removed.
  [[nodiscard]] bool is_in_place() const;
  /// Returns once its content is on the disk.
  void sync() const;

 private:
  std::filesystem::path path_;
  int number_;
};

/// Returns once the folder's list of names is on the disk.
void sync_folder(const std::filesystem::path& folder);

/// Makes a folder and those that are missing above it, so that they outlast a power cut.
void make_folders(const std::filesystem::path& folder);

/// Throws the std::system_error that errno describes.
[[noreturn]] void throw_write_error(const std::filesystem::path& path);

}  // namespace railwatt::results
