#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt {

/// The bits of each double as 16 hexadecimal digits, the same on any machine.
[[nodiscard]] std::string to_hex(std::span<const double> values);

/// Empty unless to_hex() can have written the text.
[[nodiscard]] std::vector<double> from_hex(std::string_view text);

}  // namespace railwatt
