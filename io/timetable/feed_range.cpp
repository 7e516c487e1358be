#include "io/timetable/feed_range.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

namespace railwatt::timetable {
namespace {

using std::chrono::days;

std::string iso_day(gtfs::Day day) {
  const std::string stamp = TimeZone{}.iso(Time(day.time_since_epoch()));
  return stamp.substr(0, stamp.find('T'));
}

/// A bad row of the calendar may be why the range is too short.
std::string range_in_words(const Feed& feed) {
  const std::string fault = feed.calendar.first_fault();
  return fmt::format("{}: the feed runs from {} to {}{}", feed.path.string(),
                     iso_day(feed.calendar.range()->first), iso_day(feed.calendar.range()->last),
                     fault.empty() ? "" : fmt::format(" without its bad rows ({})", fault));
}

/// The first day from `day` on that lies in no feed's range.
gtfs::Day first_day_outside(std::span<const Feed> feeds, gtfs::Day day) {
  const auto covers = [&](const Feed& feed) { return feed.calendar.range()->contains(day); };
  for (auto feed = std::ranges::find_if(feeds, covers); feed != feeds.end();
       feed = std::ranges::find_if(feeds, covers)) {
    day = feed->calendar.range()->last + days(1);
  }
  return day;
}

}  // namespace

Time check_ranges(std::span<const Feed> feeds, const Window& window, const CaseTable& timetable) {
  std::string ranges;
  for (const Feed& feed : feeds) {
    if (!feed.calendar.range())
      throw InputError(feed.path.string() + ": no service runs on any day");
    ranges += range_in_words(feed) + ", ";
  }
  const Replay& replay = feeds.front().replay;
  const gtfs::Days needed = replay.step_days(window);
  if (const gtfs::Day outside = first_day_outside(feeds, needed.first); outside <= needed.last) {
    throw InputError(fmt::format(
        "{}but {} is needed{}; [timetable] replay_from chooses the feed's date that stands for the "
        "date of start",
        ranges, iso_day(outside),
        replay.shift() != days(0) ? " for " + iso_day(outside - replay.shift()) : ""));
  }

  Time end = window.begin;
  for (const Feed& feed : feeds) {
    const gtfs::Days range = *feed.calendar.range();
    if (!range.contains(needed.first) || !range.contains(needed.last)) {
      timetable.warn("gtfs",
                     range_in_words(feed) + ", and has no trains in the steps outside that");
    }
    // Feeds without an end are valid until the year 9999, which no zone's rules reach.
    const gtfs::Days relevant = feed.replay.relevant_days(window);
    if (range.first > relevant.last || range.last < relevant.first) continue;
    end = std::max(end, feed.replay.origin(std::min(range.last, relevant.last) + days(1)));
  }
  return end;
}

}  // namespace railwatt::timetable
