#include "io/qps/reader.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <system_error>
#include <utility>

#include "io/qps/draft.hpp"
#include "io/text/text_file.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

[[noreturn]] void refuse(const std::filesystem::path& path, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", path.string(), cause));
}

/// zlib passes a file that is not gzipped through as it is.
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

/// A fixed-form file reads as free unless a name holds a blank, and then that reading soon fails.
/// If both fail, the one that got further has seen the true fault.
mps::Draft parse_either_form(std::string_view text) {
  try {
    return mps::parse(text, mps::Form::free);
  } catch (const mps::Fault& as_free) {
    try {
      return mps::parse(text, mps::Form::fixed);
    } catch (const mps::Fault& as_fixed) {
      throw mps::Fault(as_fixed.line > as_free.line ? as_fixed : as_free);
    }
  }
}

}  // namespace

QpsFile read_qps(const std::filesystem::path& path) {
  return parse_qps(decode_text(unpacked(path), path.string()), path.string());
}

QpsFile parse_qps(std::string_view text, std::string_view file) {
  constexpr std::size_t most_warnings = 10;
  const auto message = [&](const mps::Fault& fault) {
    return fmt::format("{}:{}: {}", file, fault.line, fault.cause);
  };
  try {
    mps::Draft draft = parse_either_form(text);
    QpsFile result = mps::assemble(draft);
    const std::size_t shown = std::min(draft.warnings.size(), most_warnings);
    for (std::size_t k = 0; k < shown; ++k) result.warnings.push_back(message(draft.warnings[k]));
    if (const std::size_t more = draft.warnings.size() - shown; more > 0)
      result.warnings.push_back(fmt::format("{}: and {} more warnings", file, more));
    return result;
  } catch (const mps::Fault& fault) {
    throw InputError(message(fault));
  }
}

}  // namespace railwatt
