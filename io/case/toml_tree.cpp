#include "io/case/toml_tree.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <utility>

#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

void take_value(const toml::node& value, TomlNode& node) {
  using enum TomlNode::Type;
  if (const auto* string = value.as_string()) {
    node.type = text;
    node.text = string->get();
  } else if (const auto* truth = value.as_boolean()) {
    node.type = boolean;
    node.number = truth->get() ? 1 : 0;
    node.text = truth->get() ? "true" : "false";
  } else if (const auto* integer = value.as_integer()) {
    node.type = number;
    node.whole = integer->get();
    node.number = static_cast<double>(integer->get());
    node.text = std::to_string(integer->get());
  } else if (const auto* real = value.as_floating_point()) {
    node.type = number;
    node.set_number(real->get());
    node.text = fmt::format("{}", node.number);
  } else {
    std::ostringstream written;
    if (const auto* both = value.as_date_time()) written << both->get();
    if (const auto* date = value.as_date()) written << date->get();
    if (const auto* clock = value.as_time()) written << clock->get();
    node.type = time;
    node.text = written.str();
  }
}

TomlNode convert(const toml::node& value, std::string_view key, const std::string& name) {
  TomlNode node{.key = std::string(key),
                .place = fmt::format("{}:{}", name, value.source().begin.line)};
  if (const toml::table* table = value.as_table()) {
    std::vector<std::pair<std::string_view, const toml::node*>> entries;
    for (const auto& [inner_key, inner] : *table) entries.emplace_back(inner_key.str(), &inner);
    std::ranges::stable_sort(entries, {}, [](auto e) { return e.second->source().begin.line; });
    for (const auto& [inner_key, inner] : entries)
      node.children.push_back(convert(*inner, inner_key, name));
  } else if (const toml::array* array = value.as_array()) {
    node.type = TomlNode::Type::array;
    for (const toml::node& element : *array) node.children.push_back(convert(element, "", name));
  } else {
    take_value(value, node);
  }
  return node;
}

/// toml++ limits the nesting of values, but recurses once for each dot of a key. A key has no sign
/// between its dots but inside quotes, so no key is deeper than this count.
void refuse_deep_keys(std::string_view text, const std::string& name) {
  constexpr int most_dots = 200;
  int line = 1;
  int dots = 0;
  char quote = 0;
  for (const char c : text) {
    if (c == '\n' || c == quote)
      quote = 0;
    else if (quote == 0 && (c == '"' || c == '\''))
      quote = c;
    if (c == '\n' || (quote == 0 && (c == ',' || c == '#'))) dots = 0;
    if (c == '\n') ++line;
    if (c == '.' && ++dots > most_dots)
      throw InputError(fmt::format("{}:{}: more than {} dots in one key", name, line, most_dots));
  }
}

std::string_view line_of(std::string_view text, std::size_t line) {
  for (; line > 1 && text.find('\n') != std::string_view::npos; --line)
    text.remove_prefix(text.find('\n') + 1);
  return trimmed(text.substr(0, text.find('\n')));
}

/// For the slips that the parser's own words do not explain.
std::string_view advice(std::string_view line) {
  if (line.find('\\') != std::string_view::npos) return "; write paths with / or in single quotes";
  if (line.find("“") != std::string_view::npos) return "; use straight quotes";
  if (line.find("\u00A0") != std::string_view::npos) return "; it holds a no-break space";
  const std::size_t comma = line.find(',');
  if (comma != std::string_view::npos && comma > 0 && comma + 1 < line.size() &&
      is_digit(line[comma - 1]) && is_digit(line[comma + 1]))
    return "; write numbers with a decimal point";
  return "";
}

void set_place(TomlNode& node, const std::string& place) {
  node.place = place;
  for (TomlNode& child : node.children) set_place(child, place);
}

}  // namespace

void TomlNode::set_number(double value) {
  number = value;
  if (std::abs(value) < 1e15 && value == std::trunc(value))
    whole = static_cast<std::int64_t>(value);
}

TomlNode* TomlNode::find(std::string_view name) {
  const auto found = std::ranges::find(children, name, &TomlNode::key);
  return type == Type::table && found != children.end() ? &*found : nullptr;
}

std::string_view TomlNode::id() const {
  const auto found = std::ranges::find(children, "id", &TomlNode::key);
  return found == children.end() ? std::string_view() : found->text;
}

TomlNode parse_toml(std::string_view text, const std::string& name) {
  refuse_deep_keys(text, name);
  try {
    TomlNode root = convert(toml::parse(text), "", name);
    root.place = name;
    return root;
  } catch (const toml::parse_error& error) {
    const std::size_t number = error.source().begin.line;
    const std::string_view line = line_of(text, number);
    throw InputError(fmt::format("{}:{}: {} is not valid TOML: {}{}", name, number, in_quotes(line),
                                 error.description(), advice(line)));
  }
}

TomlNode parse_toml_value(std::string_view text, const std::string& place) {
  refuse_deep_keys(text, place);
  std::string cause = "more follows it";
  try {
    TomlNode document = convert(toml::parse(fmt::format("value = {}", text)), "", place);
    set_place(document, place);
    if (document.children.size() == 1) return std::move(document.children.front());
  } catch (const toml::parse_error& error) {
    cause = error.description();
  }
  throw InputError(
      fmt::format("{}: {} is not valid TOML: {}{}", place, in_quotes(text), cause, advice(text)));
}

}  // namespace railwatt
