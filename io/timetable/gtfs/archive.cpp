#include "io/timetable/gtfs/archive.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <set>
#include <utility>

#include "io/text/words.hpp"
#include "io/timetable/gtfs/limits.hpp"
#include "model/error.hpp"

namespace railwatt::gtfs {
namespace {

namespace fs = std::filesystem;

/// A folder with this file is a feed.
constexpr std::string_view landmark = "trips.txt";

std::shared_ptr<zip> open_zip(const fs::path& path) {
  int code = 0;
  if (zip* archive = zip_open(path.c_str(), ZIP_RDONLY, &code)) return {archive, zip_discard};
  zip_error_t error;
  zip_error_init_with_code(&error, code);
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  throw InputError(fmt::format("{}: {}; a GTFS feed is a zip or a folder", path.string(), cause));
}

std::map<std::string, std::uint64_t> entries_of(zip& archive) {
  std::map<std::string, std::uint64_t> entries;
  for (zip_int64_t entry = 0; entry < zip_get_num_entries(&archive, 0); ++entry) {
    const char* const written = zip_get_name(&archive, entry, 0);
    std::string name = written != nullptr ? written : "";
    std::ranges::replace(name, '\\', '/');
    entries.emplace(std::move(name), entry);
  }
  return entries;
}

std::set<std::string> feeds_in(const std::map<std::string, std::uint64_t>& entries) {
  std::set<std::string> folders;
  for (const auto& [name, index] : entries) {
    std::string_view folder = name;
    if (strip_suffix(folder, landmark) && (folder.empty() || folder.ends_with('/'))) {
      folders.emplace(folder);
    }
  }
  return folders;
}

std::set<std::string> feeds_in(const fs::path& folder) {
  std::set<std::string> folders;
  std::error_code unreadable;
  if (fs::exists(folder / landmark, unreadable)) return {""};
  for (const fs::path& inner : fs::directory_iterator(folder, unreadable)) {
    if (fs::exists(inner / landmark, unreadable)) folders.insert(inner.filename().string() + '/');
  }
  return folders;
}

void check_size(const std::string& name, std::uint64_t bytes, std::uint64_t packed_bytes) {
  if (bytes > limits::file_bytes) {
    throw InputError(fmt::format("{}: its {} MiB are beyond the limit of {} MiB", name,
                                 bytes >> 20U, limits::file_bytes >> 20U));
  }
  if (bytes > limits::small_file_bytes && bytes / limits::compression > packed_bytes) {
    throw InputError(fmt::format(
        "{}: it unpacks to {} MiB, beyond the limit of {} times its packed size; if you trust "
        "the zip, unpack it and name the folder",
        name, bytes >> 20U, limits::compression));
  }
}

}  // namespace

Archive::Archive(fs::path path) : path_(std::move(path)) {
  if (!fs::is_directory(path_)) zip_ = open_zip(path_);
  if (zip_) entries_ = entries_of(*zip_);
  const std::set<std::string> feeds = zip_ ? feeds_in(entries_) : feeds_in(path_);
  if (feeds.size() > 1 && !feeds.contains("")) {
    throw InputError(
        fmt::format("{}: it holds several feeds, in {} and {}; unpack it if need be, and "
                    "list their folders under gtfs",
                    path_.string(), in_quotes(*feeds.begin()), in_quotes(*feeds.rbegin())));
  }
  if (!feeds.empty()) folder_ = *feeds.begin();
}

std::string Archive::name(std::string_view file) const {
  return (path_ / "").string().append(folder_).append(file);
}

bool Archive::has(std::string_view file) const {
  if (zip_) return entries_.contains(folder_ + std::string(file));
  std::error_code unreadable;
  return fs::is_regular_file(name(file), unreadable);
}

ByteSource Archive::open(std::string_view file) const {
  if (!has(file)) throw InputError(fmt::format("{}: the feed lacks this file", name(file)));
  if (zip_) return unpack(file);
  const std::uint64_t bytes = fs::file_size(name(file));
  check_size(name(file), bytes, bytes);
  return file_source(name(file));
}

ByteSource Archive::unpack(std::string_view file) const {
  const auto damaged = [name = name(file)](std::string_view cause) {
    return InputError(fmt::format("{}: cannot be unpacked: {}", name, cause));
  };
  const std::uint64_t entry = entries_.at(folder_ + std::string(file));
  zip_stat_t declared;
  const bool listed = zip_stat_index(zip_.get(), entry, 0, &declared) == 0;
  zip_file_t* const opened = listed ? zip_fopen_index(zip_.get(), entry, 0) : nullptr;
  if (opened == nullptr) throw damaged(zip_strerror(zip_.get()));
  const std::shared_ptr<zip_file_t> stream(opened, zip_fclose);
  check_size(name(file), declared.size,
             std::min<std::uint64_t>(declared.comp_size, fs::file_size(path_)));

  return [stream, damaged, left = declared.size](std::span<char> buffer) mutable {
    const zip_int64_t count = zip_fread(stream.get(), buffer.data(), buffer.size());
    if (count < 0) throw damaged(zip_file_strerror(stream.get()));
    if (std::cmp_greater(count, left)) throw damaged("it is longer than the zip declares");
    left -= count;
    return static_cast<std::size_t>(count);
  };
}

}  // namespace railwatt::gtfs
