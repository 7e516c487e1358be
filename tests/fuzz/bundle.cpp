#include "tests/fuzz/bundle.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <cstdint>

#include "io/files/text_file.hpp"
#include "model/error.hpp"

namespace railwatt::test {
namespace {

constexpr std::string_view name_opens = "==> ";
constexpr std::string_view name_closes = " <==\n";

std::string little_endian(std::uint64_t value, int bytes) {
  std::string written;
  for (; bytes > 0; --bytes, value >>= 8U) written += static_cast<char>(value & 0xFFU);
  return written;
}

}  // namespace

std::string_view part(std::string_view bundle, std::string_view name) {
  const std::string mark = fmt::format("{}{}{}", name_opens, name, name_closes);
  const std::size_t found = bundle.find(mark);
  if (found == std::string_view::npos) return {};
  bundle.remove_prefix(found + mark.size());
  return bundle.substr(0, bundle.find(name_opens));
}

void unpack(std::string_view bundle, std::initializer_list<std::string_view> names,
            const ScratchFolder& folder) {
  for (const std::string_view name : names) {
    if (const auto bytes = part(bundle, name); !bytes.empty()) folder.write(name, bytes);
  }
}

std::string confined(std::string_view bytes) {
  std::string text = decode_text(std::string(bytes), "f");
  for (const std::string_view way_out : {"/", "\\", "..", "*", "?", ".["}) {
    if (text.find(way_out) != std::string::npos) throw InputError("path");
  }
  return text;
}

std::string zipped(std::string_view bundle) {
  std::string members;
  std::string directory;
  int count = 0;
  for (std::size_t at = 0; (at = bundle.find(name_opens, at)) != std::string_view::npos; ++count) {
    at += name_opens.size();
    const std::string_view name = bundle.substr(at, bundle.find(name_closes, at) - at);
    const std::string_view bytes = part(bundle, name);
    const auto checksum = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    // Version 2.0, no flags, stored, no date; then the checksum, both sizes and the name's length.
    const std::string entry = little_endian(20, 10) + little_endian(checksum, 4) +
                              little_endian(bytes.size(), 4) + little_endian(bytes.size(), 4) +
                              little_endian(name.size(), 4);
    directory += fmt::format("PK\1\2{}{}{}{}{}", little_endian(20, 2), entry, little_endian(0, 10),
                             little_endian(members.size(), 4), name);
    members += fmt::format("PK\3\4{}{}{}", entry, name, bytes);
  }
  return fmt::format("{}{}PK\5\6{}{}{}{}{}", members, directory, little_endian(0, 4),
                     little_endian(count, 2), little_endian(count, 2),
                     little_endian(directory.size(), 4), little_endian(members.size(), 6));
}

}  // namespace railwatt::test
