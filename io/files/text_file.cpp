#include "io/files/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <optional>
#include <system_error>
#include <utility>

#include "io/csv/csv_reader.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not valid in the encoding `from`.
std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to) {
  iconv_t opened = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    throw std::system_error(errno, std::generic_category(), fmt::format("decoding {}", from));
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, &iconv_close);

  std::string result;
  std::array<char, 1U << 14U> chunk{};
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to it
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = chunk.data();
    std::size_t room = chunk.size();
    const bool stopped = iconv(opened, &in, &left, &out, &room) == static_cast<std::size_t>(-1);
    if (stopped && errno != E2BIG) return std::nullopt;
    result.append(chunk.data(), out);
  }
  return result;
}

bool is_utf8(std::string_view bytes) {
  const auto is_ascii = [](unsigned char c) { return c < 0x80; };
  const auto* const first = std::find_if_not(bytes.begin(), bytes.end(), is_ascii);
  const auto* const last = std::find_if_not(bytes.rbegin(), bytes.rend(), is_ascii).base();
  return first >= last || convert({first, last}, "UTF-8", "UTF-16LE");
}

/// Told by the mark, or by the zero bytes of the first two characters. Null for all others.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::string zeros;
  for (const char c : bytes.substr(0, 4)) zeros += c == '\0' ? '0' : 'x';
  if (zeros == "x0x0") return "UTF-16LE";
  if (zeros == "0x0x") return "UTF-16BE";
  if (zeros == "x000") return "UTF-32LE";
  return zeros == "000x" ? "UTF-32BE" : nullptr;
}

/// Windows-1252 leaves five bytes unassigned, which other code pages use.
std::string from_code_page(std::string_view bytes) {
  auto text = convert(bytes, "WINDOWS-1252", "UTF-8");
  return text ? *std::move(text) : convert(bytes, "ISO-8859-1", "UTF-8").value();
}

std::optional<std::string> to_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) return convert(bytes, encoding, "UTF-8");
  std::string_view unmarked = bytes;
  while (strip_prefix(unmarked, "\uFEFF")) {
  }
  if (is_utf8(unmarked)) return bytes;
  // A file that was edited in another program may mix the two, so each line goes its own way.
  std::string text;
  while (!unmarked.empty()) {
    const std::string_view line =
        unmarked.substr(0, std::min(unmarked.find('\n'), unmarked.size()) + 1);
    unmarked.remove_prefix(line.size());
    text += is_utf8(line) ? std::string(line) : from_code_page(line);
  }
  return text;
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError(name + ": is a workbook or an archive; save or unpack it as CSV text");
  if (bytes.starts_with("\x1F\x8B")) throw InputError(name + ": is compressed; unpack it first");
  std::optional<std::string> text = to_utf8(std::move(bytes));
  if (!text) throw InputError(name + ": starts as UTF-16 or UTF-32, but is damaged or cut short");

  std::string_view unmarked = *text;
  while (strip_prefix(unmarked, "\uFEFF")) {
  }
  text->erase(0, text->size() - unmarked.size());
  text->erase(text->find_last_not_of("\0\x1A"sv) + 1);  // padding, and the end mark of DOS
  if (const std::size_t zero = text->find('\0'); zero != std::string::npos) {
    const auto line = 1 + std::count(text->data(), text->data() + zero, '\n');
    throw InputError(fmt::format("{}:{}: holds a zero byte, so this is no text file", name, line));
  }
  return *std::move(text);
}

std::string read_file(const std::filesystem::path& path, std::uintmax_t most_bytes) {
  const std::string name = path.lexically_normal().string();
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) throw InputError(fmt::format("{}: cannot be read: {}", name, error.message()));
  if (size > most_bytes)
    throw InputError(
        fmt::format("{}: is larger than the limit of {} MiB", name, most_bytes >> 20U));
  std::string bytes(size, '\0');
  bytes.resize(file_source(path)(bytes));
  return bytes;
}

std::string read_text_file(const std::filesystem::path& path, std::uintmax_t most_bytes) {
  return decode_text(read_file(path, most_bytes), path.lexically_normal().string());
}

}  // namespace railwatt
