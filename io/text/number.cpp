#include "io/text/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "io/text/scanner.hpp"

namespace railwatt {
namespace {

/// As C writes it, and finite.
std::optional<double> parse_plain(std::string_view text) {
  const std::optional<double> value = parse_c_number(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool strip_minus(std::string_view& text) {
  return strip_prefix(text, "-") || strip_prefix(text, "−") || strip_prefix(text, "–");
}

bool skip_group_mark(Scanner& in, char decimal_mark) {
  return in.skip_one_of(decimal_mark == '.' ? ",'" : ".'") || in.skip("’") || in.skip_blanks();
}

/// Digits with group marks, a decimal mark and an exponent.
std::optional<double> parse_unsigned(Scanner in, char decimal_mark) {
  std::string plain(in.digits());
  const bool may_group = !plain.empty() && plain.size() <= 3 && plain.front() != '0';
  while (may_group && skip_group_mark(in, decimal_mark)) {
    const std::string_view group = in.digits();
    if (group.size() != 3) return std::nullopt;
    plain += group;
  }
  if (in.skip({&decimal_mark, 1})) (plain += '.') += in.digits();
  if (!in.done() && !Scanner(in).skip_one_of("eE")) return std::nullopt;
  return parse_plain(plain += in.rest);
}

std::string_view without_currency(std::string_view text) {
  for (const std::string_view currency : {"€", "EUR"}) {
    if (strip_prefix(text, currency) || strip_suffix(text, currency)) return trimmed(text);
  }
  return text;
}

std::optional<double> parse_truth(std::string_view text) {
  const std::string word = folded(text);
  if (word == "true" || word == "wahr") return 1;
  if (word == "false" || word == "falsch") return 0;
  return std::nullopt;
}

}  // namespace

std::optional<double> parse_c_number(std::string_view text) {
  double value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || stop != text.data() + text.size()) return std::nullopt;
  return value;
}

bool is_missing(std::string_view text) {
  static constexpr auto markers = std::to_array<std::string_view>(
      {"-",    "--",   "–",    "—",   ".",    "...",  "…",    "?",   "n/a",  "n/e", "na",
       "n.a.", "n.v.", "k.a.", "nan", "null", "none", "#n/a", "#nv", "<na>", "\\n"});
  if (text.empty() || text == "-") return true;
  return !is_digit(text.back()) && std::ranges::find(markers, folded(text)) != markers.end();
}

std::optional<double> parse_number(std::string_view text, char decimal_mark) {
  if (decimal_mark == '.') {
    if (const auto value = parse_plain(text)) return value;
  }
  if (std::ranges::none_of(text, is_digit)) return parse_truth(text);
  text = without_currency(text);
  // Ledgers write a negative number as 5- or (5).
  const bool bracketed = text.starts_with('(') && text.ends_with(')');
  if (bracketed) text = text.substr(1, text.size() - 2);
  const bool negative = bracketed || strip_minus(text) || strip_suffix(text, "-");
  if (!negative) strip_prefix(text, "+");
  const auto value = parse_unsigned({without_currency(text)}, decimal_mark);
  return value && negative ? -*value : value;
}

bool is_number(std::string_view text) {
  return parse_number(text, '.') || parse_number(text, ',');
}

int parse_position(std::string_view text) {
  return text.size() <= 9 && std::ranges::all_of(text, is_digit) ? value_of_digits(text) : 0;
}

MarkEvidence mark_evidence(std::string_view text) {
  const std::size_t place = text.find_first_of(".,");
  if (place == std::string_view::npos) return {};
  const bool with_point = parse_number(text, '.').has_value();
  const bool with_comma = parse_number(text, ',').has_value();
  if (with_point != with_comma) return {with_point ? '.' : ',', true};
  return {with_point ? text[place] : '\0', false};
}

}  // namespace railwatt
