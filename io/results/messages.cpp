#include "io/results/messages.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace railwatt::results {
namespace {

/// Less than the accuracy that `optimal` promises is noise.
constexpr double least_simultaneous_mw = 0.01;

/// How one kind of constraint is spoken of. In the phrases {0} is the id and {1} the size.
struct Phrases {
  std::string_view too_low;
  std::string_view too_high;
  std::chrono::seconds spacing;  ///< the longest step from one relaxation of a spell to the next
};

/// In the order of Constraint.
constexpr std::array<Phrases, constraint_count> phrases{{
    {"battery \"{0}\" ends the horizon {1} below its terminal energy",
     "battery \"{0}\" ends the horizon {1} above its terminal energy", stage_length},
    {"battery \"{0}\" is {1} below its minimum energy",
     "battery \"{0}\" is {1} above its maximum energy", stage_length},
    {"converter \"{0}\" draws {1} less than was cleared for the settlement period",
     "converter \"{0}\" draws {1} more than was cleared for the settlement period",
     std::chrono::hours(1)},
    {"converter \"{0}\" falls {1} further than its ramp allows",
     "converter \"{0}\" rises {1} further than its ramp allows", stage_length},
    {"in area \"{0}\", {1} of train load is not supplied",
     "in area \"{0}\", {1} of surplus is not taken", stage_length},
}};

const Phrases& phrases_of(const Relaxation& relaxation) {
  return phrases[static_cast<int>(relaxation.constraint)];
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
  return std::tuple(!relaxation.applied, -static_cast<int>(relaxation.constraint));
}

auto subject(const Relaxation& relaxation) {
  return std::tuple(rank(relaxation), relaxation.id, relaxation.size > 0);
}

std::vector<Spell> spells_of(std::vector<Relaxation> relaxed) {
  std::ranges::sort(relaxed, {}, [](const Relaxation& r) { return std::pair(subject(r), r.time); });
  std::vector<Spell> spells;
  for (const Relaxation& next : relaxed) {
    const bool continues = !spells.empty() && subject(spells.back().first) == subject(next) &&
                           next.time - spells.back().last <= phrases_of(next).spacing;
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
  const bool lasts = spell.first.constraint == Constraint::load;
  const Time end = lasts ? spell.last + stage_length : spell.last;
  std::string from = zone.readable(spell.first.time);
  if (end == spell.first.time) return from;
  const std::string to = zone.readable(end);
  const std::size_t date_length = from.find(' ') + 1;
  const bool same_day = to.starts_with(from.substr(0, date_length));
  return fmt::format("{} to {}", from, to.substr(same_day ? date_length : 0));
}

/// The end of a horizon moves on with each step, so terminal energy is never settled.
bool is_settled(const Spell& spell, Time dispatched_until) {
  return spell.first.constraint != Constraint::terminal_energy &&
         spell.last + phrases_of(spell.first).spacing <= dispatched_until;
}

std::string remark(const Spell& spell, bool repeated, Time dispatched_until) {
  if (!spell.first.applied) {
    if (is_settled(spell, dispatched_until)) return " (foreseen, but avoided)";
    return fmt::format(" (only foreseen, with probability {:.3g} %)", 100 * spell.probability);
  }
  if (spell.first.constraint == Constraint::load) {
    return fmt::format(" ({} MWh in all)", figure(stage_hours * spell.sum));
  }
  if (spell.first.constraint == Constraint::market_energy && repeated) {
    return fmt::format(" ({} MWh in all)", figure(spell.sum));
  }
  return "";
}

std::string sentence(const Spell& spell, const TimeZone& zone, Time dispatched_until) {
  const Relaxation& first = spell.first;
  const bool repeated = spell.last != first.time;
  const std::string size = fmt::format("{}{} {}", repeated ? "up to " : "", figure(spell.largest),
                                       unit(first.constraint));
  const auto phrase = first.size > 0 ? phrases_of(first).too_high : phrases_of(first).too_low;
  return fmt::format("{}: {}{}", when(spell, zone),
                     fmt::format(fmt::runtime(phrase), first.id, size),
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

std::vector<std::string> simultaneous_use(const Case& study, const Fan& fan, const Plan& plan) {
  std::vector<std::string> warnings;
  for (const Battery& battery : study.grid.batteries) {
    double most_mw = 0;
    int stage = 0;
    for (int t = 0; t < plan.stages; ++t) {
      for (int m = 0; m < plan.scenarios; ++m) {
        const double both_mw =
            std::min(plan(battery, Battery::charge, t, m), plan(battery, Battery::discharge, t, m));
        if (both_mw > most_mw) stage = t;
        most_mw = std::max(most_mw, both_mw);
      }
    }
    if (most_mw <= least_simultaneous_mw) continue;
    warnings.push_back(fmt::format(
        "battery \"{}\" charges and discharges simultaneously in this plan, by up to {} MW at {}; "
        "run and step never apply that",
        battery.id, figure(most_mw), study.time.zone.readable(fan.time(stage))));
  }
  return warnings;
}

}  // namespace railwatt::results
