#include "io/tabular/json_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "io/tabular/limits.hpp"
#include "io/tabular/sheet.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

/// Takes the parser's events, so that the limits hold before the memory is taken.
class JsonTreeBuilder : public nlohmann::json::json_sax_t {
 public:
  JsonTreeBuilder(std::string_view text, const std::string& name) : text_(text), name_(name) {}

  /// Of a part of the text that is one value.
  void parse(std::string_view part) {
    offset_ = part.data() - text_.data();
    nlohmann::json::sax_parse(part.begin(), part.end(), this);
  }
  /// A list of the values that were parsed.
  JsonNode& values() { return open_.front(); }

  bool null() override { return add(""); }
  bool boolean(bool value) override { return add(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(std::to_string(value)); }
  bool number_float(number_float_t value, const string_t& /*written*/) override {
    return add(fmt::format("{}", value));
  }
  bool string(string_t& value) override { return add(value); }
  bool binary(binary_t& /*value*/) override { return add(""); }
  bool key(string_t& value) override {
    key_ = value;
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return open(JsonNode::Type::object); }
  bool start_array(std::size_t /*size*/) override { return open(JsonNode::Type::list); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view before = text_.substr(0, offset_ + position - 1);
    std::string_view cause = error.what();
    if (const std::size_t dash = cause.find(" - "); dash != std::string_view::npos)
      cause.remove_prefix(dash + 3);
    throw InputError(fmt::format("{}:{}: is not valid JSON: {}", name_,
                                 1 + std::ranges::count(before, '\n'),
                                 cause.substr(0, std::min<std::size_t>(cause.find(';'), 80))));
  }

 private:
  JsonNode next(JsonNode::Type type) {
    if (++count_ > limits::json_values) {
      throw InputError(
          fmt::format("{}: has more than the limit of {} values", name_, limits::json_values));
    }
    return {type, std::exchange(key_, {})};
  }
  bool add(std::string_view text) {
    open_.back().children.emplace_back(next(JsonNode::Type::single)).text =
        with_evident_point(text);
    return true;
  }
  bool open(JsonNode::Type type) {
    if (std::ssize(open_) > limits::nesting) {
      throw InputError(
          fmt::format("{}: is nested deeper than the limit of {} levels", name_, limits::nesting));
    }
    open_.push_back(next(type));
    return true;
  }
  bool close() {
    open_[open_.size() - 2].children.push_back(std::move(open_.back()));
    open_.pop_back();
    return true;
  }

  std::string_view text_;
  const std::string& name_;
  std::size_t offset_ = 0;
  std::vector<JsonNode> open_{{JsonNode::Type::list}};
  std::string key_;
  int count_ = 0;
};

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(line.size());
  strip_blanks(text);
  return trimmed(line);
}

bool has_object_on_each_line(std::string_view text) {
  const std::string_view first = take_line(text);
  return first.starts_with('{') && first.ends_with('}') && text.starts_with('{');
}

/// Python writes NaN for a gap, which JSON lacks. An empty text takes its place.
std::string without_nan(std::string_view json) {
  std::string text(json);
  bool is_quoted = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (!is_quoted && json.substr(k).starts_with("NaN")) text.replace(k, 3, R"("" )");
    if (text[k] == '"') is_quoted = !is_quoted;
    if (text[k] == '\\') ++k;
  }
  return text;
}

}  // namespace

JsonNode parse_json(std::string_view json, const std::string& name) {
  const std::string mended = without_nan(json);
  std::string_view text = mended;
  JsonTreeBuilder builder(text, name);
  if (!has_object_on_each_line(text)) {
    builder.parse(text);
    return std::move(builder.values().children.front());
  }
  while (!text.empty()) builder.parse(take_line(text));
  return std::move(builder.values());
}

}  // namespace railwatt
