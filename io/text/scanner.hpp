#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "io/text/words.hpp"

namespace railwatt {

/// Takes the pieces of a short text from its front. Copy it to try something out.
struct Scanner {
  std::string_view rest;

  [[nodiscard]] bool done() const { return rest.empty(); }
  [[nodiscard]] bool at_digit() const { return !done() && is_digit(rest.front()); }

  bool skip(std::string_view prefix) { return strip_prefix(rest, prefix); }
  bool skip_blanks() { return strip_blanks(rest); }
  bool skip_one_of(std::string_view characters) {
    const bool found = !done() && characters.find(rest.front()) != std::string_view::npos;
    if (found) rest.remove_prefix(1);
    return found;
  }

  /// Up to `most` digits.
  std::string_view digits(std::size_t most = std::string_view::npos) {
    std::size_t count = 0;
    while (count < std::min(most, rest.size()) && is_digit(rest[count])) ++count;
    return take(count);
  }

  /// Letters, accented ones included, in lower case.
  std::string word() {
    std::size_t count = 0;
    while (count < rest.size() && (is_letter(rest[count]) || rest[count] == '\xC3'))
      count += rest[count] == '\xC3' ? 2 : 1;
    return count == 0 ? std::string() : folded(take(count));
  }

 private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest.substr(0, count);
    rest.remove_prefix(taken.size());
    return taken;
  }
};

/// Of at most nine digits.
[[nodiscard]] constexpr int value_of_digits(std::string_view digits) {
  int value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return value;
}

}  // namespace railwatt
