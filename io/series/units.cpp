#include "io/series/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "io/text/scanner.hpp"

namespace railwatt {
namespace {

struct Measure {
  std::string_view name;
  Dimension dimension;
  double factor;
};

constexpr auto measures = std::to_array<Measure>({{"W", Dimension::power, 1e-6},
                                                  {"kW", Dimension::power, 1e-3},
                                                  {"MW", Dimension::power, 1},
                                                  {"GW", Dimension::power, 1e3},
                                                  {"Wh", Dimension::energy, 1e-6},
                                                  {"kWh", Dimension::energy, 1e-3},
                                                  {"MWh", Dimension::energy, 1},
                                                  {"GWh", Dimension::energy, 1e3}});

struct Currency {
  std::string_view name;
  std::optional<double> eur;
};

constexpr auto currencies = std::to_array<Currency>(
    {{"EUR", 1}, {"€", 1}, {"Euro", 1}, {"ct", 0.01}, {"cent", 0.01}, {"cents", 0.01},
     {"CHF"},    {"Fr"},   {"Rp"},      {"NOK"},      {"SEK"},        {"DKK"},
     {"kr"},     {"øre"},  {"öre"},     {"GBP"},      {"£"},          {"USD"},
     {"$"},      {"PLN"},  {"CZK"},     {"HUF"}});

struct UnitWord {
  std::string text;
  bool follows_number = false;
  bool is_bracketed = false;
};

/// Words and signs of currencies, without those that stand for a slash.
std::vector<UnitWord> unit_words(std::string_view text) {
  std::vector<UnitWord> words;
  char before = ' ';
  for (Scanner in{text}; !in.done();) {
    std::string word = in.word();
    for (const char* sign : {"€", "£", "$"}) {
      if (word.empty() && in.skip(sign)) word = sign;
    }
    if (word.empty()) {
      if (in.rest.front() != ' ') before = in.rest.front();
      in.rest.remove_prefix(1);
    } else if (word != "per" && word != "pro" && word != "je") {
      words.push_back({std::move(word), is_digit(before), before == '[' || before == '('});
      before = ' ';
    }
  }
  return words;
}

template <class Entries>
const auto* entry_named(const Entries& entries, const std::string& word) {
  const auto found = std::ranges::find(entries, word, [](const auto& e) { return folded(e.name); });
  return found == entries.end() ? nullptr : &*found;
}

/// The unit that ends with word k.
std::optional<Unit> unit_at(const std::vector<UnitWord>& words, std::size_t k) {
  const Measure* const measure = entry_named(measures, words[k].text);
  if (measure == nullptr) return std::nullopt;
  const Currency* const currency = k > 0 ? entry_named(currencies, words[k - 1].text) : nullptr;
  if (currency == nullptr || words[k].is_bracketed)
    return Unit{std::string(measure->name), measure->dimension, measure->factor};
  Unit price{std::string(currency->name).append("/").append(measure->name)};
  if (measure->dimension == Dimension::energy) price.dimension = Dimension::price;
  if (currency->eur) price.factor = *currency->eur / measure->factor;
  return price;
}

}  // namespace

Dimension dimension_of_key(std::string_view key) {
  if (key.ends_with("_mw")) return Dimension::power;
  if (key.ends_with("_mwh")) return Dimension::energy;
  if (key == "quadratic_cost" || key == "fixed_cost" || key == "peak_price")
    return Dimension::other;
  const auto endings = {"_price", "_cost", "_premium", "_value"};
  return std::ranges::any_of(endings, [&](const char* ending) { return key.ends_with(ending); })
             ? Dimension::price
             : Dimension::other;
}

std::string_view own_unit(Dimension dimension) {
  constexpr std::array<std::string_view, 4> names{"", "MW", "MWh", "EUR/MWh"};
  return names[static_cast<std::size_t>(dimension)];
}

bool is_convertible(const Unit& unit, Dimension wanted) {
  return unit.factor && wanted != Dimension::other &&
         (unit.dimension == wanted ||
          (unit.dimension == Dimension::energy && wanted == Dimension::power));
}

std::string why_not_convertible(const std::optional<Unit>& unit, Dimension wanted) {
  if (wanted == Dimension::other)
    return "is of no use, as this series is no power, energy or price; set scale";
  if (unit && unit->dimension == wanted) return "has no known rate to EUR; set scale in its place";
  constexpr std::array<std::string_view, 4> examples{"", R"("kW", "kWh" or "MWh")", R"("kWh")",
                                                     R"("ct/kWh" or "EUR/kWh")"};
  return fmt::format("is none that converts to {}, such as {}", own_unit(wanted),
                     examples[static_cast<std::size_t>(wanted)]);
}

std::optional<Unit> parse_unit(std::string_view text) {
  const std::vector<UnitWord> words = unit_words(text);
  if (words.empty() || std::ranges::any_of(text, is_digit)) return std::nullopt;
  std::optional<Unit> unit = unit_at(words, words.size() - 1);
  return unit && std::ssize(words) == 1 + std::ranges::count(unit->name, '/') ? unit : std::nullopt;
}

std::optional<Unit> unit_in(std::string_view heading) {
  const std::vector<UnitWord> words = unit_words(heading);
  for (std::size_t k = words.size(); k-- > 0;) {
    // A lone W is as likely to stand for west.
    if (words[k].follows_number || (words[k].text == "w" && !words[k].is_bracketed)) continue;
    if (auto unit = unit_at(words, k)) return unit;
  }
  return std::nullopt;
}

}  // namespace railwatt
