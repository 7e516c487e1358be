#pragma once

#include <optional>
#include <string_view>

#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace railwatt::importer {

/// A number as programs write it, with a decimal point. Inf and NaN count as numbers.
[[nodiscard]] inline std::optional<double> parse_real(std::string_view text) {
  strip_prefix(text, "+");
  return parse_c_number(text);
}

}  // namespace railwatt::importer
