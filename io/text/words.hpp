#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace railwatt {

[[nodiscard]] constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
[[nodiscard]] constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
/// Whether a byte of UTF-8 is not the first of its character.
[[nodiscard]] constexpr bool continues_character(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

/// Removes `prefix` if the text starts with it.
constexpr bool strip_prefix(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}
constexpr bool strip_suffix(std::string_view& text, std::string_view suffix) {
  const bool found = text.ends_with(suffix);
  if (found) text.remove_suffix(suffix.size());
  return found;
}

/// Removes leading blanks, no-break spaces and byte-order marks included; false if there are none.
bool strip_blanks(std::string_view& text);

/// Without the blanks at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// For comparing names: Latin letters in lower case, and each run of blanks as one space.
[[nodiscard]] std::string folded(std::string_view text);

/// Folded, with "?" for each character beyond ASCII. It is the same whichever code page a name was
/// decoded from, and whether its accents are letters or combining marks.
[[nodiscard]] std::string outline(std::string_view text);

/// A user's text for a message: in quotes, on one line, and cut if it is long.
[[nodiscard]] std::string in_quotes(std::string_view text);

/// The known name that `name` most likely misspells or abbreviates, if any is near.
[[nodiscard]] std::optional<std::string> nearest_name(std::string_view name,
                                                      std::span<const std::string> known);

/// `; did you mean "x"?`, or else a list of the first known names. Empty if none is known.
[[nodiscard]] std::string suggestion(std::string_view name, std::span<const std::string> known);

}  // namespace railwatt
