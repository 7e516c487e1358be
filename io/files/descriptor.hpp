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

  /// Waits for an exclusive lock, which ends with this object or with the process.
  void lock() const;
  /// Whether its path still leads to it: it was neither renamed nor removed.
  [[nodiscard]] bool is_in_place() const;
  /// Returns once its content is on the disk.
  void sync() const;

 private:
  std::filesystem::path path_;
  int number_;
};

/// Throws the std::system_error that errno describes.
[[noreturn]] void throw_write_error(const std::filesystem::path& path);

}  // namespace railwatt::results
