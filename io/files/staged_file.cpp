#include "io/files/staged_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <string>
#include <system_error>

#include "model/error.hpp"

namespace railwatt::results {
namespace fs = std::filesystem;
namespace {

fs::file_status status_of(const fs::path& path) {
  std::error_code absent;
  return fs::status(path, absent);
}

/// Only trying tells: permission bits know nothing of read-only mounts and access lists.
void require_room(const fs::path& wanted, fs::path folder) {
  while (!fs::exists(status_of(folder))) folder = folder.parent_path();
  std::string probe = folder / ".railwatt-XXXXXX";
  const int number = ::mkstemp(probe.data());
  if (number < 0) {
    throw InputError(fmt::format("{}: cannot write there: {}", wanted.string(),
                                 std::generic_category().message(errno)));
  }
  ::unlink(probe.c_str());
  ::close(number);
}

}  // namespace

StagedFile::StagedFile(const fs::path& path) : target_(path), draft_(path) {
  if (fs::is_other(status_of(path))) return;
  target_ = fs::weakly_canonical(fs::absolute(path));
  draft_ = target_.parent_path() / fmt::format(".{}.partial", target_.filename().string());
  make_folders(target_.parent_path());
  // Whoever held the lock before has renamed or removed the draft that we waited for.
  do {
    held_.emplace(draft_, O_WRONLY | O_CREAT | O_NOFOLLOW).lock(path);
  } while (!held_->is_in_place());
}

StagedFile::~StagedFile() {
  if (held_) ::unlink(draft_.c_str());
}

void StagedFile::write(const Writer& writer) {
  errno = 0;
  std::ofstream out(draft_, std::ios::binary | std::ios::trunc);
  if (out) writer(out);
  out.close();
  if (!out) throw_write_error(target_);
  if (held_) held_->sync();
}

void StagedFile::remove_earlier() {
  if (!held_) return;
  held_->copy_access_of(target_);
  fs::remove(target_);
}

void StagedFile::put_in_place() {
  if (!held_) return;
  held_->copy_access_of(target_);
  fs::rename(draft_, target_);
  held_.reset();
}

void StagedFile::commit() {
  if (!held_) return;
  put_in_place();
  sync_folder(target_.parent_path());
}

void replace_file(const fs::path& path, const Writer& writer) {
  StagedFile file(path);
  file.write(writer);
  file.commit();
}

void require_writable_file(const fs::path& path) {
  const fs::file_status status = status_of(path);
  if (fs::is_directory(status) || !path.has_filename()) {
    throw InputError(fmt::format("\"{}\" is a folder; give the name of a file", path.string()));
  }
  if (!fs::is_other(status)) require_room(path, fs::absolute(path).parent_path());
}

void require_writable_folder(const fs::path& path) {
  const fs::file_status status = status_of(path);
  if (path.empty() || (fs::exists(status) && !fs::is_directory(status))) {
    throw InputError(fmt::format("\"{}\" is not a folder", path.string()));
  }
  require_room(path, fs::absolute(path));
}

}  // namespace railwatt::results
