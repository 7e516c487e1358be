#include "io/text/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

namespace railwatt {
namespace {

/// Space, tab, line breaks, the no-break and thin spaces, and the byte-order mark.
constexpr std::array<std::string_view, 8> blanks{" ",      "\t",     "\r",     "\n",
                                                 "\u00A0", "\u202F", "\u2009", "\uFEFF"};

bool may_be_blank(char c) {
  return c <= ' ' || c > '~';
}

bool strip_last_blank(std::string_view& text) {
  return !text.empty() && may_be_blank(text.back()) &&
         std::ranges::any_of(blanks, [&](auto blank) { return strip_suffix(text, blank); });
}

/// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> table((a.size() + 1) * (b.size() + 1));
  const auto d = [&](std::size_t i, std::size_t j) -> std::size_t& {
    return table[i * (b.size() + 1) + j];
  };
  for (std::size_t i = 0; i <= a.size(); ++i) d(i, 0) = i;
  for (std::size_t j = 0; j <= b.size(); ++j) d(0, j) = j;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t substitution = a[i - 1] == b[j - 1] ? 0 : 1;
      d(i, j) = std::min({d(i - 1, j) + 1, d(i, j - 1) + 1, d(i - 1, j - 1) + substitution});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        d(i, j) = std::min(d(i, j), d(i - 2, j - 2) + 1);
    }
  }
  return d(a.size(), b.size());
}

}  // namespace

bool strip_blanks(std::string_view& text) {
  const std::size_t size = text.size();
  while (!text.empty() && may_be_blank(text.front()) &&
         std::ranges::any_of(blanks, [&](auto blank) { return strip_prefix(text, blank); })) {
  }
  return text.size() < size;
}

std::string_view trimmed(std::string_view text) {
  strip_blanks(text);
  while (strip_last_blank(text)) {
  }
  return text;
}

std::string folded(std::string_view text) {
  std::string result;
  for (text = trimmed(text); !text.empty(); text.remove_prefix(1)) {
    if (strip_blanks(text)) result += ' ';
    if (text.empty()) break;
    const auto byte = static_cast<unsigned char>(text.front());
    // In UTF-8, À to Þ are C3 80 to C3 9E; as in ASCII, their small letters lie 32 further on.
    const bool accented = result.ends_with('\xC3') && byte >= 0x80 && byte <= 0x9E && byte != 0x97;
    result += static_cast<char>(accented || (byte >= 'A' && byte <= 'Z') ? byte + 32 : byte);
  }
  return result;
}

std::string outline(std::string_view text) {
  std::string result;
  for (const char c : folded(text)) {
    const bool starts_combining_mark = c == '\xCC';
    if (starts_combining_mark && !result.empty()) result.pop_back();
    if (!continues_character(c)) result += static_cast<unsigned char>(c) < 0x80U ? c : '?';
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  while (length > 0 && length < text.size() && continues_character(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return fmt::format("\"{}{}\"", shown, length < text.size() ? "…" : "");
}

std::optional<std::string> nearest_name(std::string_view name, std::span<const std::string> known) {
  constexpr std::size_t compared_bytes = 64;
  const std::string typed = folded(name.substr(0, compared_bytes));
  std::optional<std::string> nearest;
  std::size_t least = std::string::npos;
  for (const std::string& candidate : known) {
    const std::string other = folded(std::string_view(candidate).substr(0, compared_bytes));
    const std::size_t shorter = std::min(typed.size(), other.size());
    const std::size_t distance = edit_distance(typed, other);
    const bool contained =
        shorter >= 3 && distance + shorter == std::max(typed.size(), other.size());
    if ((contained || distance <= 1 + shorter / 3) && distance < least) {
      nearest = candidate;
      least = distance;
    }
  }
  return nearest;
}

std::string suggestion(std::string_view name, std::span<const std::string> known) {
  if (const auto nearest = nearest_name(name, known))
    return fmt::format("; did you mean {}?", in_quotes(*nearest));
  constexpr std::size_t most_listed = 16;
  std::string list;
  for (const std::string& other : known.first(std::min(known.size(), most_listed)))
    list += (list.empty() ? "; known are " : ", ") + in_quotes(other);
  return known.size() > most_listed ? list + ", …" : list;
}

}  // namespace railwatt
