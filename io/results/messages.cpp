#include "io/results/messages.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace railwatt::results {
namespace {

/// From one relaxation of a spell to the next.
std::chrono::seconds spacing(const Relaxation& relaxation) {
  return std::max(relaxation.length, stage_length);
}

/// Consecutive relaxations of one constraint of one item, in one direction.
struct Spell {
  Relaxation first;
  Time last{};
  double largest = 0;
  double sum = 0;
  double probability = 0;
};

auto rank(const Relaxation& relaxation) {
  return std::tuple(!relaxation.applied, -static_cast<int>(relaxation.constraint->priority));
}

auto subject(const Relaxation& relaxation) {
  return std::tuple(rank(relaxation), relaxation.id, relaxation.constraint->name,
                    relaxation.size > 0);
}

std::vector<Spell> spells_of(std::vector<Relaxation> relaxed) {
  std::ranges::sort(relaxed, {}, [](const Relaxation& r) { return std::pair(subject(r), r.time); });
  std::vector<Spell> spells;
  for (const Relaxation& next : relaxed) {
    const bool continues = !spells.empty() && subject(spells.back().first) == subject(next) &&
                           next.time - spells.back().last <= spacing(next);
    Spell& spell = continues ? spells.back() : spells.emplace_back(Spell{.first = next});
    spell.last = next.time;
    spell.largest = std::max(spell.largest, std::abs(next.size));
    spell.sum += std::abs(next.size);
    spell.probability = std::max(spell.probability, next.probability);
  }
  std::ranges::sort(spells, {}, [](const Spell& spell) {
    return std::tuple(rank(spell.first), spell.first.time, subject(spell.first));
  });
  return spells;
}

std::string when(const Spell& spell, const TimeZone& zone) {
  const Time end = spell.last + spell.first.length;
  std::string from = zone.readable(spell.first.time);
  if (end == spell.first.time) return from;
  const std::string to = zone.readable(end);
  const std::size_t date_length = from.find(' ') + 1;
  const bool same_day = to.starts_with(from.substr(0, date_length));
  return fmt::format("{} to {}", from, to.substr(same_day ? date_length : 0));
}

/// The end of a horizon moves on with each step, so terminal energy is never settled.
bool is_settled(const Spell& spell, Time dispatched_until) {
  return spell.first.constraint->timing != Timing::horizon_end &&
         spell.last + spacing(spell.first) <= dispatched_until;
}

std::string remark(const Spell& spell, bool repeated, Time dispatched_until) {
  if (!spell.first.applied) {
    if (is_settled(spell, dispatched_until)) return " (foreseen, but avoided)";
    return fmt::format(" (only foreseen, with probability {:.3g} %)", 100 * spell.probability);
  }
  const Constraint& constraint = *spell.first.constraint;
  const bool is_power = constraint.unit == "MW";
  if (!constraint.adds_up || !(is_power || repeated)) return "";
  return fmt::format(" ({} MWh in all)", figure(is_power ? stage_hours * spell.sum : spell.sum));
}

std::string sentence(const Spell& spell, const TimeZone& zone, Time dispatched_until) {
  const Relaxation& first = spell.first;
  const bool repeated = spell.last != first.time;
  const std::string size = fmt::format("{}{} {}", repeated ? "up to " : "", figure(spell.largest),
                                       first.constraint->unit);
  const auto phrase = first.size > 0 ? first.constraint->too_high : first.constraint->too_low;
  return fmt::format("{}: {}{}", when(spell, zone),
                     fmt::format(fmt::runtime(phrase), fmt::arg("kind", first.kind),
                                 fmt::arg("id", first.id), fmt::arg("size", size)),
                     remark(spell, repeated, dispatched_until));
}

std::string with_thousands_marks(std::string digits) {
  const int first = digits.starts_with('-') ? 1 : 0;
  for (auto at = std::ssize(digits) - 3; at > first; at -= 3) digits.insert(at, 1, ',');
  return digits;
}

}  // namespace

std::string figure(double value) {
  const double size = std::abs(value);
  if (size < 0.0005) return "0";
  if (size >= 99.95) return with_thousands_marks(fmt::format("{:.0f}", value));
  return fmt::format("{:.{}f}", value, size >= 9.995 ? 1 : size >= 0.9995 ? 2 : 3);
}

std::vector<std::pair<std::string_view, double>> notable_parts(const CostByPart& costs) {
  double noise_eur = 0.005;
  for (const double eur : costs.eur) noise_eur = std::max(noise_eur, 1e-5 * std::abs(eur));
  std::vector<std::pair<std::string_view, double>> parts;
  for (std::size_t k = 0; k < costs.eur.size(); ++k) {
    if (std::abs(costs.eur[k]) >= noise_eur) parts.emplace_back(cost_part_labels[k], costs.eur[k]);
  }
  return parts;
}

std::string counted(long count, std::string_view one, std::string_view many) {
  const std::string number = with_thousands_marks(std::to_string(count));
  if (count == 1) return fmt::format("{} {}", number, one);
  return many.empty() ? fmt::format("{} {}s", number, one) : fmt::format("{} {}", number, many);
}

std::vector<std::string> in_plain_words(std::span<const Relaxation> relaxed, const TimeZone& zone,
                                        Time dispatched_until) {
  std::vector<std::string> sentences;
  for (const Spell& spell : spells_of({relaxed.begin(), relaxed.end()})) {
    sentences.push_back(sentence(spell, zone, dispatched_until));
  }
  return sentences;
}

}  // namespace railwatt::results
