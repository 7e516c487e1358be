#include "io/tabular/xml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <new>
#include <utility>

#include "io/tabular/limits.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

/// Stops at the first node that lies too deep. pugixml itself does not recurse.
struct DepthCheck : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& /*node*/) override { return depth() < limits::nesting; }
};

}  // namespace

XmlDocument::XmlDocument(std::string text, const std::string& name) : text_(std::move(text)) {
  std::ptrdiff_t parts = 0;
  for (unsigned k = 0; k < text_.size(); ++k) {
    if (text_[k] == '\n') line_ends_.push_back(k);
    const bool starts_part = text_[k] == '=' || (text_[k] == '<' && text_[k + 1] != '/');
    if (!starts_part || ++parts <= limits::xml_parts) continue;
    throw InputError(fmt::format("{}: has more than the limit of {} elements and attributes", name,
                                 limits::xml_parts));
  }
  constexpr unsigned options =
      pugi::parse_default | pugi::parse_embed_pcdata | pugi::parse_ws_pcdata_single;
  const pugi::xml_parse_result result =
      document_.load_buffer_inplace(text_.data(), text_.size(), options, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    throw InputError(fmt::format("{}:{}: is not valid XML: {}", name, line_at(result.offset),
                                 result.description()));
  }
  if (DepthCheck check; !document_.traverse(check)) {
    throw InputError(
        fmt::format("{}: is nested deeper than the limit of {} levels", name, limits::nesting));
  }
}

int XmlDocument::line_at(std::ptrdiff_t offset) const {
  const auto end = std::ranges::lower_bound(line_ends_, static_cast<unsigned>(offset));
  return 1 + static_cast<int>(end - line_ends_.begin());
}

std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child.name()) == name; });
}

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (local_name(child.name()) == name) found.push_back(child);
  }
  return found;
}

std::string_view text_of(pugi::xml_node element) {
  return trimmed(element.text().get());
}

}  // namespace railwatt
