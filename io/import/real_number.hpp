#pragma once

#include <charconv>
#include <optional>
#include <string_view>

#include "io/text/words.hpp"

namespace railwatt::importer {

/// A number as programs write it, with a decimal point. Inf and NaN count as numbers.
[[nodiscard]] inline std::optional<double> parse_real(std::string_view text) {
  strip_prefix(text, "+");
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace railwatt::importer
