#include "io/series/end_stamps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "io/series/headings.hpp"
#include "io/text/words.hpp"
#include "io/time/time_zone.hpp"

namespace railwatt {
namespace {

using std::chrono::local_seconds;
using std::chrono::seconds;
using Shows = StampEvidence::Shows;

constexpr std::chrono::hours one_hour(1);

local_seconds written_time(const StampedRow& row) {
  return row.span.start.local;
}

seconds since_midnight(local_seconds time) {
  return time - std::chrono::floor<std::chrono::days>(time);
}

/// Clocks change at night and on the hour. Asking the zone about other times would only be slow.
bool may_change_clocks(local_seconds time) {
  return since_midnight(time) % one_hour == seconds(0) && since_midnight(time) <= 4 * one_hour;
}

bool starts_skipped_hour(local_seconds time, const TimeZone& zone) {
  return may_change_clocks(time) && occurrences(zone, time).skipped;
}

/// The rows that close the first pass of a repeated hour with the time that the clocks never reach:
/// the first 03:00 in 02:00, 02:15, …, 03:00, 02:15, …, 03:00.
std::vector<std::size_t> ends_of_first_passes(const std::vector<StampedRow>& rows,
                                              const TimeZone& zone) {
  std::map<local_seconds, std::vector<std::size_t>> by_time;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (may_change_clocks(written_time(rows[k]))) by_time[written_time(rows[k])].push_back(k);
  }
  std::vector<std::size_t> found;
  for (const auto& [time, with_time] : by_time) {
    const auto before = by_time.find(time - one_hour);
    if (with_time.size() != 2 || before == by_time.end() || before->second.size() != 1) continue;
    const Occurrences times = occurrences(zone, before->first);
    if (times.first != times.last) found.push_back(with_time.front());
  }
  return found;
}

StampEvidence sign_at_clock_change(const std::vector<StampedRow>& rows, const TimeZone& zone) {
  if (const auto ends = ends_of_first_passes(rows, zone); !ends.empty())
    return {Shows::ends, "the hour that occurs twice is stamped with its end",
            rows[ends.front()].row};
  for (std::size_t k = 1; k + 1 < rows.size(); ++k) {
    const local_seconds time = written_time(rows[k]);
    const seconds step = time - written_time(rows[k - 1]);
    if (step <= seconds(0) || step > one_hour ||
        written_time(rows[k + 1]) != time + step + one_hour)
      continue;
    // Some hourly files with start stamps call the hour after the jump 02:00.
    if (starts_skipped_hour(time, zone))
      return {step < one_hour ? Shows::ends : Shows::perhaps_ends,
              "a stamp falls on the jump to summer time", rows[k].row};
  }
  return {};
}

/// Days that run from 00:15 to 00:00, as they are written or in the case's zone.
StampEvidence sign_of_whole_days(const std::vector<StampedRow>& rows, const TimeZone& zone,
                                 const TimeZone& case_zone) {
  const auto [first, last] = std::ranges::minmax(rows, {}, written_time);
  seconds step = 2 * one_hour;
  for (const StampedRow& row : rows) {
    if (written_time(row) > written_time(first))
      step = std::min(step, written_time(row) - written_time(first));
  }
  // In winter, the hours of a day in UTC start at 01:00+01:00.
  if (step > one_hour || (step == one_hour && first.span.start.offset == one_hour)) return {};
  const auto in_case_zone = [&](const StampedRow& row) {
    return local_time(case_zone, occurrences(zone, row.span.start).first);
  };
  const bool opens_as_written = since_midnight(written_time(first)) == step;
  if (!opens_as_written && (step == one_hour || since_midnight(in_case_zone(first)) != step))
    return {};
  const bool closes =
      since_midnight(opens_as_written ? written_time(last) : in_case_zone(last)) == seconds(0);
  if (!closes) return {Shows::perhaps_ends, "the first lies one step after midnight", first.row};
  return {Shows::ends, "they run from one step after midnight to midnight", first.row};
}

/// "Timestamps mark the end of the interval", but not "End date: 31.05.2024".
StampEvidence sign_in_titles(const Header& header) {
  for (int row = 0; row < header.row(); ++row) {
    const std::string title = header.title(row);
    if (names_time(title) && names_end(title) && std::ranges::count_if(title, is_digit) <= 2)
      return {Shows::perhaps_ends, "a title speaks of ends", row};
  }
  return {};
}

/// railwatt's own tables have start stamps, wherever a run starts: time,bern.motoring_mw,…
bool is_own_table(const Header& header) {
  const std::string_view second = header.name(1);
  return header.name(0) == "time" && second.find('.') != std::string_view::npos &&
         second.find('_', second.rfind('.')) != std::string_view::npos;
}

}  // namespace

StampEvidence examine_stamps(const std::vector<StampedRow>& rows, const Header& header,
                             const TimeColumns& columns, const TimeZone& zone,
                             const TimeZone& case_zone) {
  if (std::ranges::any_of(rows, [](const StampedRow& row) { return row.span.end.has_value(); }))
    return {Shows::intervals};
  std::string heading = header.text(columns.clock >= 0 ? columns.clock : columns.date);
  if (names_start(heading)) return {Shows::starts};
  if (names_end(header.text(columns.date))) heading = header.text(columns.date);
  const bool has_clock =
      std::ranges::any_of(rows, [](const StampedRow& row) { return row.span.start.has_clock; });
  const std::string headed = fmt::format("they are headed {}", in_quotes(trimmed(heading)));
  if (has_clock && names_end(heading)) return {Shows::ends, headed, header.row()};

  const auto day_end =
      std::ranges::find_if(rows, [](const StampedRow& r) { return r.span.start.ends_day; });
  if (day_end != rows.end())
    return {Shows::ends, "a day closes with the stamp of midnight", day_end->row};
  if (is_own_table(header)) return {Shows::starts};
  StampEvidence strongest = sign_in_titles(header);
  if (may_name_end(heading)) strongest = {Shows::perhaps_ends, headed, header.row()};
  for (const StampEvidence& sign :
       {sign_at_clock_change(rows, zone), sign_of_whole_days(rows, zone, case_zone)}) {
    if (sign.shows > strongest.shows) strongest = sign;
  }
  return strongest;
}

void mend_ends_at_clock_changes(std::vector<StampedRow>& rows, const TimeZone& zone) {
  for (const std::size_t k : ends_of_first_passes(rows, zone)) {
    if (rows[k].span.start.offset) continue;
    rows[k].span.start.local -= one_hour;
    rows[k].span.start.pass = 2;
  }
  // Where the spring's 02:00 has the values, a 03:00 without them is the last filler.
  std::set<local_seconds> fillers;
  for (const StampedRow& row : rows) {
    if (row.content == RowContent::values && !row.span.start.offset &&
        starts_skipped_hour(written_time(row), zone))
      fillers.insert(written_time(row) + one_hour);
  }
  std::erase_if(rows, [&](const StampedRow& row) {
    return row.content != RowContent::values && fillers.contains(written_time(row));
  });
}

}  // namespace railwatt
