#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace railwatt {

/// The bytes of a file, gzipped or not, up to limits::qps_bytes. Throws InputError.
[[nodiscard]] std::string unpacked(const std::filesystem::path& path);

[[nodiscard]] std::string gzipped(std::string_view text);

}  // namespace railwatt
