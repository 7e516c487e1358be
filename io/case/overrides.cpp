#include "io/case/overrides.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

using Type = TomlNode::Type;

TomlNode parse_value(std::string_view text, const std::string& place) {
  try {
    return parse_toml_value(text, place);
  } catch (const InputError&) {
    if (text.starts_with('{') || text.starts_with('[')) throw;
  }
  return {.type = Type::text, .place = place, .text = std::string(text)};
}

/// A step along a path: the child of `parent` that the path starts with, and what follows it.
struct Step {
  TomlNode* parent = nullptr;
  TomlNode* child = nullptr;
  std::string_view rest;
};

/// Ids may hold dots, so the longest that fits wins.
void find_item(TomlNode& array, std::string_view path, Step& best, std::vector<std::string>& ids) {
  if (array.type != Type::array) return;
  for (TomlNode& item : array.children) {
    std::string_view rest = path;
    if (item.id().empty()) continue;
    ids.emplace_back(item.id());
    if (!strip_prefix(rest, item.id()) || !(rest.empty() || strip_prefix(rest, "."))) continue;
    if (best.child == nullptr || rest.size() < best.rest.size()) best = {&array, &item, rest};
  }
}

class Override {
 public:
  Override(TomlNode& root, std::string_view path, std::string_view value)
      : root_(&root), place_(fmt::format("--set {}", path)), value_(value) {}

  void apply(TomlNode& node, std::string_view path) const {
    const Step step = follow(node, path);
    if (!step.rest.empty()) {
      apply(*step.child, step.rest);
    } else if (value_.empty()) {
      auto& siblings = step.parent->children;
      siblings.erase(siblings.begin() + (step.child - siblings.data()));
    } else {
      TomlNode value = parse_value(value_, place_);
      value.key = step.child->key;
      *step.child = std::move(value);
    }
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: {}", place_, cause));
  }

  Step follow(TomlNode& node, std::string_view path) const {
    if (node.type != Type::table && node.type != Type::array)
      fail(fmt::format("{} is a single value, which has no key {}", node.key, in_quotes(path)));
    const std::string_view name = path.substr(0, path.find('.'));
    const std::string_view rest = path.substr(std::min(name.size() + 1, path.size()));
    TomlNode* const named = node.find(name);
    if (named != nullptr && named->type != Type::array) return {&node, named, rest};

    // An id may be the name of a kind, so an item of the named kind comes first, then any item.
    Step item;
    std::vector<std::string> known;
    if (named != nullptr) find_item(*named, rest, item, known);
    if (item.child != nullptr) return item;
    find_item(node, path, item, known);
    for (TomlNode& child : node.children) {
      if (&node == root_) find_item(child, path, item, known);
      if (!child.key.empty()) known.push_back(child.key);
    }
    if (item.child != nullptr) return item;
    if (named != nullptr) return {&node, named, rest};
    if (node.type == Type::array || value_.empty())
      fail(fmt::format("the case has no {}{}", in_quotes(name), suggestion(name, known)));
    // Whether the new key is a known one shows when the case is read.
    node.children.push_back({.key = std::string(name), .place = place_});
    return {&node, &node.children.back(), rest};
  }

  TomlNode* root_;
  std::string place_;
  std::string_view value_;
};

}  // namespace

void apply_override(TomlNode& root, std::string_view assignment) {
  constexpr std::size_t most_key_bytes = 500;
  const std::size_t sign = assignment.find('=');
  const std::string_view path = trimmed(assignment.substr(0, sign));
  if (sign > most_key_bytes || path.empty() || path.ends_with('.')) {
    throw InputError(
        fmt::format("--set {}: must be key=value, such as time.steps=4", in_quotes(assignment)));
  }
  Override(root, path, trimmed(assignment.substr(sign + 1))).apply(root, path);
}

}  // namespace railwatt
