#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace railwatt {

/// Turns text into UTF-8 without a byte-order mark. It may be UTF-8, UTF-16 or UTF-32, with or
/// without a mark; any other line is taken for Windows-1252. Throws InputError, naming `name`, for
/// what is not text at all.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& name);

/// The bytes of a whole file. Throws InputError if it cannot be read or is larger than
/// `most_bytes`.
[[nodiscard]] std::string read_file(const std::filesystem::path& path, std::uintmax_t most_bytes);

/// The same, decoded.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path,
                                         std::uintmax_t most_bytes);

}  // namespace railwatt
