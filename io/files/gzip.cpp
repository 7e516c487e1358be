#include "io/files/gzip.hpp"

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>

#include <cerrno>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

[[noreturn]] void refuse(const std::filesystem::path& path, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", path.string(), cause));
}

}  // namespace

std::string unpacked(const std::filesystem::path& path) {
  constexpr unsigned chunk = 1U << 18U;
  const std::string too_large =
      fmt::format("it holds more than the limit of {} MB", limits::qps_bytes >> 20U);
  std::error_code no_size;
  if (std::filesystem::file_size(path, no_size) > limits::qps_bytes && !no_size)
    refuse(path, too_large);
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) refuse(path, "cannot be read: " + std::generic_category().message(errno));

  std::string bytes;
  std::string buffer(chunk, 0);
  for (int count = 0; (count = gzread(file.get(), buffer.data(), chunk)) > 0;) {
    if (bytes.size() + count > limits::qps_bytes) refuse(path, too_large);
    bytes.append(buffer, 0, count);
  }
  int error = Z_OK;
  gzerror(file.get(), &error);
  if (error == Z_ERRNO) refuse(path, "cannot be read: " + std::generic_category().message(errno));
  if (error != Z_OK) refuse(path, "the gzip data is damaged or cut short");
  return bytes;
}

std::string gzipped(std::string_view text) {
  constexpr int gzip_window = MAX_WBITS + 16;
  constexpr int memory_level = 8;
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window, memory_level,
                   Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_streamp)> closer(&stream, deflateEnd);
  std::string bytes(deflateBound(&stream, text.size()), 0);
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = static_cast<uInt>(bytes.size());
  if (deflate(&stream, Z_FINISH) != Z_STREAM_END || stream.total_in != text.size())
    throw std::length_error("the text is too large for gzip");
  bytes.resize(stream.total_out);
  return bytes;
}

}  // namespace railwatt
