#include "io/time/time_zone.hpp"

#include <date/tz.h>
#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "io/text/words.hpp"
#include "io/time/time_stamp.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {

using std::chrono::seconds;

namespace {

/// The system's zone files list the changes up to 2037. A later year keeps the rules of the last
/// listed one whose dates from March on fall on the same weekdays.
Time within_listed_years(Time time) {
  using namespace std::chrono;
  constexpr year last_listed(2037);
  if (time < sys_days(last_listed / December / 1)) return time;
  const sys_days march(year_month_day(floor<days>(time)).year() / March / 1);
  year like = last_listed;
  while (weekday(like / March / 1) != weekday(march)) --like;
  return time - (march - sys_days(like / March / 1));
}

}  // namespace

TimeZone find_time_zone(std::string_view name) {
  // CET and its like name a winter offset, but people mean the clocks, summer time included.
  const std::string lower = folded(name);
  if (lower == "cet" || lower == "mez" || lower == "cet/cest") name = "Europe/Brussels";
  if (lower == "eet" || lower == "eet/eest") name = "Europe/Athens";
  if (lower == "wet" || lower == "wet/west") name = "Europe/Lisbon";
  if (const auto offset = parse_offset(name)) return fixed_time_zone(*offset);

  const std::string wanted = folded(name);
  std::vector<std::string> names;
  for (const date::time_zone& zone : date::get_tzdb().zones) {
    if (folded(zone.name()) == wanted)
      return {zone.name(),
              [&zone](Time time) { return zone.get_info(within_listed_years(time)).offset; }};
    names.push_back(zone.name());
  }
  const auto nearest = nearest_name(name, names);
  throw InputError(fmt::format("{} is no known time zone; {}", in_quotes(name),
                               nearest ? fmt::format("did you mean \"{}\"?", *nearest)
                                       : R"(write it like "Europe/Zurich" or "+01:00")"));
}

TimeZone fixed_time_zone(seconds offset) {
  TimeZone zone{.offset = [offset](Time) { return offset; }};
  const std::string stamp = zone.iso({});
  if (offset != seconds(0)) zone.name += stamp.substr(stamp.find_last_of("+-"));
  return zone;
}

Occurrences occurrences(const TimeZone& zone, std::chrono::local_seconds local) {
  const Time as_utc(local.time_since_epoch());
  const seconds before = zone.offset(as_utc - std::chrono::days(1));
  const seconds after = zone.offset(as_utc + std::chrono::days(1));
  const Time early = as_utc - before;
  const Time late = as_utc - after;
  if (before == after) return {early, early};
  const bool early_holds = zone.offset(early) == before;
  const bool late_holds = zone.offset(late) == after;
  if (!late_holds) return {early, early, !early_holds};
  return {early_holds ? early : late, late};
}

Occurrences occurrences(const TimeZone& zone, const TimeStamp& stamp) {
  if (stamp.offset) {
    const Time time(stamp.local.time_since_epoch() - *stamp.offset);
    return {time, time};
  }
  Occurrences found = occurrences(zone, stamp.local);
  if (stamp.pass == 1) found.last = found.first;
  if (stamp.pass == 2) found.first = found.last;
  return found;
}

std::chrono::local_seconds local_time(const TimeZone& zone, Time time) {
  return std::chrono::local_seconds(time.time_since_epoch() + zone.offset(time));
}

Time parse_instant(std::string_view text, const TimeZone& zone) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(fmt::format("{} {}", in_quotes(text), cause));
  };
  const std::optional<TimeSpan> span = parse_time_span(text);
  if (!span || span->end || span->start.order_matters) {
    throw refusal(fmt::format("is not a time like 2024-05-13T14:00+02:00, in the years {} to {}",
                              limits::first_year, limits::last_year));
  }
  const auto [time, again, skipped] = occurrences(zone, span->start);
  if (skipped) throw refusal(fmt::format("does not exist in {}: the clocks skip it", zone.name));
  if (again != time) {
    throw refusal(fmt::format("occurs twice in {}; write {} or {}", zone.name, zone.iso(time),
                              zone.iso(again)));
  }
  if (const seconds past = time.time_since_epoch() % stage_length; past != seconds(0))
    throw refusal(fmt::format("is not on a quarter-hour; the last was {}", zone.iso(time - past)));
  return time;
}

}  // namespace railwatt
