#include "io/time/time_zone.hpp"

#include <absl/time/time.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "io/text/words.hpp"
#include "io/time/time_stamp.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt {

using std::chrono::seconds;

namespace {

std::filesystem::path zone_folder() {
  const char* chosen = std::getenv("TZDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/usr/share/zoneinfo";
}

/// Zones and their folders begin with a capital, which tables and the trees posix and right do not.
std::vector<std::string> zones_in(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  std::error_code unreadable;
  const std::size_t folder_length = (folder / "").native().size();
  for (std::filesystem::recursive_directory_iterator entry(folder, unreadable); entry != end(entry);
       entry.increment(unreadable)) {
    std::string name = entry->path().native().substr(folder_length);
    if (name.front() < 'A' || name.front() > 'Z') {
      entry.disable_recursion_pending();
    } else if (entry->is_symlink(unreadable) || entry->is_regular_file(unreadable)) {
      names.push_back(std::move(name));
    }
  }
  std::ranges::sort(names);
  return names;
}

/// After its last listed change a file has only a closing rule, which for "slim" files covers all
/// years since 1996 in Europe. Abseil's cctz follows that rule. The date library does not, and the
/// separate cctz 2.3 gets it wrong for Lisbon and others.
TimeZone load_zone(const std::filesystem::path& folder, const std::string& name) {
  absl::TimeZone zone;
  if (!absl::LoadTimeZone(std::filesystem::absolute(folder / name).native(), &zone)) {
    throw InputError(fmt::format("the time zone's file {} is damaged", (folder / name).string()));
  }
  return {name, [zone](Time time) {
            return seconds(zone.At(absl::FromUnixSeconds(time.time_since_epoch().count())).offset);
          }};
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
  const std::filesystem::path folder = zone_folder();
  const std::vector<std::string> names = zones_in(folder);
  for (const std::string& known : names) {
    if (folded(known) == wanted) return load_zone(folder, known);
  }
  if (names.empty()) {
    throw InputError(fmt::format(
        "{} needs the time zone files, which are not in {}; install tzdata, or set TZDIR",
        in_quotes(name), folder.string()));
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
