#include "io/files/descriptor.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace railwatt::results {

Descriptor::Descriptor(std::filesystem::path path, int open_flags)
    : path_(std::move(path)), number_(::open(path_.c_str(), open_flags | O_CLOEXEC, 0666)) {
  if (number_ < 0) throw_write_error(path_);
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

void Descriptor::lock() const {
  // Other failures mean a file system without locks, which still serves a single caller.
  while (::flock(number_, LOCK_EX) != 0 && errno == EINTR) {
  }
}

bool Descriptor::is_in_place() const {
  struct stat held{};
  struct stat named{};
  return ::fstat(number_, &held) == 0 && ::stat(path_.c_str(), &named) == 0 &&
         held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

void Descriptor::sync() const {
  if (::fsync(number_) != 0 && errno != EINVAL) throw_write_error(path_);
}

void throw_write_error(const std::filesystem::path& path) {
  const int cause = errno != 0 ? errno : EIO;
  throw std::system_error(cause, std::generic_category(), path.string() + ": cannot write");
}

}  // namespace railwatt::results
