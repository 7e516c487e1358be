#include "io/results/json.hpp"

#include "io/tabular/limits.hpp"

namespace railwatt::results {
namespace {

/// The library copies and prints values by recursion, which deep nesting would overflow.
bool is_nested_too_deeply(std::string_view text) {
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t k = 0; k < text.size() && depth <= limits::nesting; ++k) {
    if (text[k] == '"') is_quoted = !is_quoted;
    if (is_quoted && text[k] == '\\') ++k;
    if (is_quoted) continue;
    if (text[k] == '[' || text[k] == '{') ++depth;
    if (text[k] == ']' || text[k] == '}') --depth;
  }
  return depth > limits::nesting;
}

}  // namespace

std::string to_text(const Json& json, int indent) {
  return json.dump(indent, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace);
}

Json from_text(std::string_view text) {
  if (is_nested_too_deeply(text)) return Json::value_t::discarded;
  return Json::parse(text, nullptr, /*allow_exceptions=*/false);
}

}  // namespace railwatt::results
