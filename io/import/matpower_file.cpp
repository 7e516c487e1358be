#include "io/import/matpower_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/import/real_number.hpp"
#include "io/text/words.hpp"
#include "model/error.hpp"

namespace railwatt::importer {
namespace {

constexpr std::string_view save_as_numbers =
    "if the file computes its values, load it in MATPOWER and write it again with savecase";

/// Splits MATLAB source into words, quoted texts, punctuation and line breaks ("\n"), and drops
/// comments and continuation marks.
class MatlabTokens {
 public:
  MatlabTokens(std::string_view text, std::string name) : rest_(text), name_(std::move(name)) {}

  /// Empty at the end.
  std::string_view next() {
    skip_to_token();
    token_line_ = line_;
    if (rest_.empty()) return {};
    if (skip_line_break()) return "\n";
    if (rest_[0] == '\'' || rest_[0] == '"') return take(quoted_length());
    const std::string_view word = rest_.substr(0, rest_.find_first_of(" \t\r\n%#=[]{};,'\""));
    return take(std::max<std::size_t>(std::min(word.size(), word.find("...")), 1));
  }

  /// Of the last token.
  [[nodiscard]] int line() const { return token_line_; }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", name_, token_line_, cause));
  }

 private:
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_line() { return trimmed(take(rest_.find_first_of("\r\n"))); }

  bool skip_line_break() {
    const bool found =
        strip_prefix(rest_, "\r\n") || strip_prefix(rest_, "\n") || strip_prefix(rest_, "\r");
    line_ += found ? 1 : 0;
    return found;
  }

  void skip_comment() {
    for (int depth = take_line() == "%{" ? 1 : 0; depth > 0 && skip_line_break();) {
      const std::string_view text = take_line();
      depth += (text == "%{" ? 1 : 0) - (text == "%}" ? 1 : 0);
    }
  }

  void skip_to_token() {
    while (true) {
      take(rest_.find_first_not_of(" \t"));
      if (rest_.starts_with('%') || rest_.starts_with('#')) skip_comment();
      if (!rest_.starts_with("...")) return;
      take_line();
      skip_line_break();
    }
  }

  /// A doubled quote reads as two texts in a row.
  [[nodiscard]] std::size_t quoted_length() const {
    const std::size_t end = rest_.find_first_of(rest_[0] == '"' ? "\"\r\n" : "'\r\n", 1);
    if (end == std::string_view::npos || rest_[end] != rest_[0]) {
      fail(fmt::format("a quote is not closed; {}", save_as_numbers));
    }
    return end + 1;
  }

  std::string_view rest_;
  std::string name_;
  int line_ = 1;
  int token_line_ = 1;
};

bool ends_statement(std::string_view token) {
  return token.empty() || token == "\n" || token == ";" || token == ",";
}

bool is_quoted(std::string_view token) {
  return token.starts_with('\'') || token.starts_with('"');
}

double number_of(std::string_view token, const MatlabTokens& tokens) {
  const std::optional<double> value = parse_real(token);
  if (!value) tokens.fail(fmt::format("{} is not a number; {}", in_quotes(token), save_as_numbers));
  return *value;
}

/// After its opening bracket.
MatpowerFile::Matrix read_matrix(MatlabTokens& tokens) {
  const int first_line = tokens.line();
  MatpowerFile::Matrix rows;
  bool in_row = false;
  for (std::string_view token = tokens.next(); token != "]"; token = tokens.next()) {
    if (token.empty()) tokens.fail(fmt::format("the [ of line {} is not closed", first_line));
    if (token == "\n" || token == ";") in_row = false;
    if (ends_statement(token) || is_quoted(token)) continue;
    if (!std::exchange(in_row, true)) rows.push_back({tokens.line()});
    rows.back().values.push_back(number_of(token, tokens));
  }
  return rows;
}

/// After its opening brace.
void skip_cell_array(MatlabTokens& tokens) {
  const int first_line = tokens.line();
  for (int depth = 1; depth > 0;) {
    const std::string_view token = tokens.next();
    if (token.empty()) tokens.fail(fmt::format("the {{ of line {} is not closed", first_line));
    depth += (token == "{" ? 1 : 0) - (token == "}" ? 1 : 0);
  }
}

/// After the equals sign, up to the end of the statement.
MatpowerFile::Matrix read_assigned_value(MatlabTokens& tokens) {
  MatpowerFile::Matrix rows;
  const std::string_view first = tokens.next();
  if (first == "[") {
    rows = read_matrix(tokens);
  } else if (first == "{") {
    skip_cell_array(tokens);
  } else if (!is_quoted(first)) {
    rows.push_back({tokens.line(), {number_of(first, tokens)}});
  }
  std::string_view after = tokens.next();
  while (is_quoted(first) && is_quoted(after)) after = tokens.next();
  if (!ends_statement(after)) {
    tokens.fail(fmt::format("{} follows a value; {}", in_quotes(after), save_as_numbers));
  }
  return rows;
}

/// After the word `function`, up to the end of the line.
std::string read_function_name(MatlabTokens& tokens) {
  std::string_view name;
  std::string_view before;
  for (auto token = tokens.next(); !token.empty() && token != "\n"; token = tokens.next()) {
    if (std::exchange(before, token) == "=") name = token.substr(0, token.find('('));
  }
  return std::string(name);
}

bool is_field_name(std::string_view word) {
  return std::ranges::all_of(
      word, [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; });
}

}  // namespace

MatpowerFile parse_matpower(std::string_view text, const std::string& name) {
  MatlabTokens tokens(text, name);
  MatpowerFile file;
  for (std::string_view token = tokens.next(); !token.empty(); token = tokens.next()) {
    if (token == "return") break;
    if (ends_statement(token) || token == "end" || token == "endfunction") continue;
    if (token == "function") {
      file.function = read_function_name(tokens);
    } else if (is_field_name(token) && tokens.next() == "=") {
      // Version 1 of the format has plain variables in place of a struct.
      const std::size_t dot = token.find('.');
      if (dot != std::string_view::npos) token.remove_prefix(dot + 1);
      file.fields[std::string(token)] = read_assigned_value(tokens);
    } else {
      tokens.fail(fmt::format("{} starts no assignment like mpc.bus = [...]; {}", in_quotes(token),
                              save_as_numbers));
    }
  }
  return file;
}

}  // namespace railwatt::importer
