#include "io/series/headings.hpp"

#include <algorithm>
#include <initializer_list>
#include <string>
#include <vector>

#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

/// Split at signs and where a capital follows a small letter.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  char previous = ' ';
  for (const char c : text) {
    const bool starts = !is_letter(previous) || (previous >= 'a' && c <= 'Z');
    if (is_letter(c) && starts) words.emplace_back();
    if (is_letter(c)) words.back() += c;
    previous = c;
  }
  for (std::string& word : words) word = folded(word);
  return words;
}

bool has_word(std::string_view text, std::initializer_list<std::string_view> wanted) {
  const std::vector<std::string> words = words_of(text);
  return std::ranges::find_first_of(words, wanted) != words.end();
}

/// The name of a zone that starts at `from`.
std::optional<TimeZone> zone_at(std::string_view text, std::size_t from) {
  if (from == std::string_view::npos) return std::nullopt;
  text.remove_prefix(from);
  try {
    return find_time_zone(text.substr(0, text.find_first_of(")], ")));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

bool names_time(std::string_view heading) {
  return has_word(heading,
                  {"time",        "date",      "datetime", "timestamp", "start", "from",  "begin",
                   "mtu",         "utc",       "unix",     "epoch",     "zeit",  "datum", "uhrzeit",
                   "zeitstempel", "zeitpunkt", "von",      "beginn",    "heure", "ora"});
}

bool names_end(std::string_view heading) {
  return has_word(heading,
                  {"end", "ending", "to", "until", "bis", "ende", "endzeit", "enddatum", "fin"}) &&
         !has_word(heading, {"start", "from", "von", "beginn"});
}

bool names_hour(std::string_view heading) {
  return has_word(heading, {"hour", "stunde", "heure", "ora"});
}

bool names_zone(std::string_view heading) {
  return has_word(heading, {"timezone", "zeitzone", "tz"}) ||
         (has_word(heading, {"time", "utc", "gmt"}) && has_word(heading, {"zone", "offset"}));
}

bool names_market_time_unit(std::string_view heading) {
  return has_word(heading, {"mtu"});
}

std::optional<TimeZone> zone_in(std::string_view heading) {
  const std::string text = folded(heading);
  if (auto zone = zone_at(text, text.find("europe/"))) return zone;
  if (has_word(heading, {"cet", "cest", "mez", "mesz"})) return find_time_zone("CET");
  if (has_word(heading, {"eet", "eest"})) return find_time_zone("EET");
  if (has_word(heading, {"wet"})) return find_time_zone("WET");
  if (has_word(heading, {"bst"})) return find_time_zone("Europe/London");
  if (!has_word(heading, {"utc", "gmt"})) return std::nullopt;
  std::string tight = text;
  std::erase(tight, ' ');
  return zone_at(tight, std::min(tight.find("utc"), tight.find("gmt"))).value_or(TimeZone());
}

}  // namespace railwatt
