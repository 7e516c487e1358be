#include "model/solve/options.hpp"

#include <fmt/core.h>

#include <charconv>
#include <stdexcept>

#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {

int parse_zones(std::string_view text) {
  if (text == "each") return limits::areas;
  int count = 0;
  const char* last = text.data() + text.size();
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): its end is given
  if (std::from_chars(text.data(), last, count).ptr == last && count > 0) return count;
  throw InputError(
      fmt::format(R"(zones is "{}", but must be a whole number from 1, or "each")", text));
}

void validate(const SolverOptions& options) {
  engine::validate(options.settings);
  if (options.zones != 0 && options.method != Method::areas) {
    throw std::invalid_argument("zones only apply to the method areas");
  }
}

}  // namespace railwatt
