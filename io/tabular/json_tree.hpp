#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace railwatt {

/// A value of a JSON text. Single values are kept as the text of a cell, and null as an empty one.
struct JsonNode {
  enum class Type { single, list, object };

  Type type = Type::single;
  std::string key;  ///< in its object
  std::string text;
  std::vector<JsonNode> children;  ///< in the order of the file
};

/// A text with an object on each line reads as a list of them. Throws InputError, naming `name`, if
/// it is no JSON or beyond the limits.
[[nodiscard]] JsonNode parse_json(std::string_view json, const std::string& name);

}  // namespace railwatt
