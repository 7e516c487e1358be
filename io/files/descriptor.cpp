#include "io/files/descriptor.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "io/files/lock_policy.hpp"

namespace railwatt::results {

Descriptor::Descriptor(std::filesystem::path path, int open_flags)
    : path_(std::move(path)), number_(::open(path_.c_str(), open_flags | O_CLOEXEC, 0666)) {
  if (number_ < 0) throw_write_error(path_);
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

void Descriptor::lock(const std::filesystem::path& subject) const {
  // Other failures mean a file system without locks, which still serves a single caller.
  lock_policy().wait_for(
      subject, [&] { return ::flock(number_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; });
}

void Descriptor::copy_access_of(const std::filesystem::path& model) const {
  struct stat wanted{};
  if (::stat(model.c_str(), &wanted) != 0) return;
  // Only root may give a file away, but any member of a group may choose that group.
  for (const uid_t owner : {wanted.st_uid, static_cast<uid_t>(-1)}) {
    if (::fchown(number_, owner, wanted.st_gid) == 0) break;
  }
  ::fchmod(number_, wanted.st_mode & ALLPERMS);

  constexpr const char* access_list = "system.posix_acl_access";
  const ssize_t size = ::getxattr(model.c_str(), access_list, nullptr, 0);
  if (size <= 0) return;
  std::string entries(size, '\0');
  if (::getxattr(model.c_str(), access_list, entries.data(), entries.size()) == size) {
    ::fsetxattr(number_, access_list, entries.data(), entries.size(), 0);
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

void sync_folder(const std::filesystem::path& folder) {
  const bool is_drop_box = ::access(folder.c_str(), R_OK) != 0 && errno == EACCES;
  if (!is_drop_box) Descriptor(folder, O_RDONLY).sync();
}

void make_folders(const std::filesystem::path& folder) {
  std::filesystem::path parent;
  for (const std::filesystem::path& name : std::filesystem::absolute(folder)) {
    const std::filesystem::path next = parent / name;
    if (!std::filesystem::is_directory(next) && std::filesystem::create_directory(next)) {
      sync_folder(parent);
    }
    parent = next;
  }
}

void throw_write_error(const std::filesystem::path& path) {
  const int cause = errno != 0 ? errno : EIO;
  throw std::system_error(cause, std::generic_category(), path.string() + ": cannot write");
}

}  // namespace railwatt::results
