#include "io/tabular/archive.hpp"

#define ZLIB_CONST
#include <fmt/core.h>
#include <zip.h>
#include <zlib.h>

#include <array>
#include <new>
#include <utility>

#include "model/error.hpp"

namespace railwatt {
namespace {

std::shared_ptr<zip> open_in_memory(std::string_view bytes, const std::string& name) {
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> closer(&error, zip_error_fini);
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  if (source == nullptr) throw std::bad_alloc();
  if (zip* opened = zip_open_from_source(source, ZIP_RDONLY, &error)) return {opened, zip_discard};
  zip_source_free(source);
  throw InputError(fmt::format("{}: starts as a zip or workbook, but is damaged or cut short: {}",
                               name, zip_error_strerror(&error)));
}

}  // namespace

void UnpackingBudget::spend(std::size_t bytes, const std::string& name) {
  if (bytes > left_) {
    throw InputError(fmt::format("{}: unpacks to more than the limit of {} MiB", name,
                                 limits::unpacked_bytes >> 20U));
  }
  left_ -= bytes;
}

std::string gunzip(std::string_view bytes, const std::string& name, UnpackingBudget& budget) {
  constexpr int gzip_only = MAX_WBITS + 16;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_only) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());

  std::string result;
  std::array<char, 1U << 16U> chunk{};
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw InputError(name + ": the gzip data is damaged or cut short");
    budget.spend(chunk.size() - stream.avail_out, name);
    result.append(chunk.data(), chunk.size() - stream.avail_out);
    if (status == Z_OK) continue;
    // Appending to a gzip file adds another stream. Zeros after the last are padding.
    if (stream.avail_in == 0 || *stream.next_in == 0) return result;
    inflateReset(&stream);
  }
}

ZipArchive::ZipArchive(std::string_view bytes, std::string name, UnpackingBudget& budget)
    : name_(std::move(name)), budget_(&budget), zip_(open_in_memory(bytes, name_)) {
  const zip_int64_t count = zip_get_num_entries(zip_.get(), 0);
  if (count > limits::parts)
    throw InputError(
        fmt::format("{}: holds more than the limit of {} files", name_, limits::parts));
  for (zip_int64_t k = 0; k < count; ++k) {
    if (const char* member = zip_get_name(zip_.get(), k, 0)) members_.emplace_back(member);
  }
}

bool ZipArchive::has(const std::string& member) const {
  return zip_name_locate(zip_.get(), member.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::string ZipArchive::read(const std::string& member) const {
  const auto damaged = [&](std::string_view cause) {
    return InputError(fmt::format("{}: cannot be unpacked: {}", name_of(member), cause));
  };
  zip_int64_t index = zip_name_locate(zip_.get(), member.c_str(), 0);
  if (index < 0) index = zip_name_locate(zip_.get(), member.c_str(), ZIP_FL_NOCASE);
  zip_stat_t declared;
  if (index < 0 || zip_stat_index(zip_.get(), index, 0, &declared) != 0)
    throw damaged(zip_strerror(zip_.get()));
  budget_->spend(declared.size, name_of(member));
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(zip_.get(), index, 0), zip_fclose);
  if (!file) throw damaged(zip_strerror(zip_.get()));

  // Reading to the end makes libzip compare the checksum.
  std::string bytes;
  std::array<char, 1U << 16U> chunk{};
  while (const zip_int64_t count = zip_fread(file.get(), chunk.data(), chunk.size())) {
    if (count < 0) throw damaged(zip_file_strerror(file.get()));
    bytes.append(chunk.data(), count);
    if (bytes.size() > declared.size) throw damaged("it is longer than the zip declares");
  }
  return bytes;
}

}  // namespace railwatt
