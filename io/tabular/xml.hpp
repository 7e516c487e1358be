#pragma once

// pugixml within limits. Elements go by their names without the prefix of a namespace.

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace railwatt {

class XmlDocument {
 public:
  /// Takes UTF-8. Throws InputError, naming `name`, if it is no XML or beyond the limits.
  /// Entities that the document defines are not expanded.
  XmlDocument(std::string text, const std::string& name);

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }
  /// Counted from 1.
  [[nodiscard]] int line(pugi::xml_node node) const { return line_at(node.offset_debug()); }

 private:
  [[nodiscard]] int line_at(std::ptrdiff_t offset) const;

  std::string text_;  ///< the document points into it
  std::vector<unsigned> line_ends_;
  pugi::xml_document document_;
};

[[nodiscard]] std::string_view local_name(std::string_view name);
/// The first child element of that name, or a null node, which reads as an empty one.
[[nodiscard]] pugi::xml_node child_named(pugi::xml_node parent, std::string_view name);
[[nodiscard]] std::vector<pugi::xml_node> children_named(pugi::xml_node parent,
                                                         std::string_view name);
/// Without blanks at either end.
[[nodiscard]] std::string_view text_of(pugi::xml_node element);

}  // namespace railwatt
