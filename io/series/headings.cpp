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

/// German and its neighbours join words, as in "Startzeit" and "Intervallende".
bool has_compound(std::string_view text, std::initializer_list<std::string_view> starts,
                  std::initializer_list<std::string_view> endings) {
  return std::ranges::any_of(words_of(text), [&](const std::string& word) {
    return std::ranges::any_of(starts, [&](auto start) { return word.starts_with(start); }) ||
           std::ranges::any_of(endings, [&](auto ending) { return word.ends_with(ending); });
  });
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

bool names_start(std::string_view heading) {
  return has_word(heading, {"from", "von", "ab", "debut", "inizio", "fra"}) ||
         has_compound(heading, {"start", "begin", "anfang"}, {"start", "beginn", "anfang"}) ||
         folded(heading).find("début") != std::string::npos;
}

bool may_name_end(std::string_view heading) {
  return !names_start(heading) && (has_word(heading, {"to", "till", "til"}) || names_end(heading));
}

bool names_end(std::string_view heading) {
  if (names_start(heading) || has_word(heading, {"wochenende", "legende"})) return false;
  const std::vector<std::string> words = words_of(heading.substr(0, heading.find_first_of("([")));
  const auto is_to = [](const std::string& w) { return w == "to" || w == "till" || w == "til"; };
  return (!words.empty() && (is_to(words.front()) || is_to(words.back()))) ||
         has_word(heading, {"end", "ending", "ends", "until", "bis", "fin", "fine", "stop"}) ||
         has_compound(heading, {"endzeit", "enddat", "endtime", "enduhr", "ende", "slut", "eind"},
                      {"ende", "periodend", "intervalend", "slut", "slutt"});
}

std::optional<std::chrono::minutes> period_in(std::string_view heading) {
  if (has_word(heading, {"quarter", "quarterhour", "viertelstunde", "qh", "quart", "kvart"}))
    return std::chrono::minutes(15);
  if (has_word(heading, {"half", "halfhour", "halbstunde"})) return std::chrono::minutes(30);
  if (has_word(heading, {"hour", "hours", "stunde", "heure", "ora", "hora", "timme"}))
    return std::chrono::minutes(60);
  return std::nullopt;
}

bool names_part_of_hour(std::string_view heading) {
  return period_in(heading) == std::chrono::minutes(15) ||
         has_word(heading, {"interval", "intervall", "period", "periode", "q"});
}

bool names_unit(std::string_view heading) {
  if (heading.size() > 7) return false;  // each series of a wide file asks this of every heading
  const std::string text = folded(heading);
  return text == "unit" || text == "units" || text == "einheit" || text == "unité";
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
