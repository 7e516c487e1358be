#include "io/timetable/replay.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/time/time_zone.hpp"
#include "io/timetable/gtfs/limits.hpp"
#include "model/error.hpp"

namespace railwatt::timetable {
namespace {

using std::chrono::days;

std::string iso(gtfs::Day day) {
  const std::string stamp = TimeZone{}.iso(Time(day.time_since_epoch()));
  return stamp.substr(0, stamp.find('T'));
}

}  // namespace

Replay::Replay(TimeZone feed_zone, Time start, std::optional<gtfs::Day> replay_from)
    : zone_(std::move(feed_zone)) {
  if (replay_from) shift_ = *replay_from - day_of(start);
}

gtfs::Day Replay::day_of(Time time) const {
  return std::chrono::floor<days>(local_time(zone_, time)) + shift_;
}

Time Replay::origin(gtfs::Day day) const {
  return gtfs::service_origin(zone_, day - shift_);
}

gtfs::Days Replay::step_days(const Window& window) const {
  return {day_of(window.first), day_of(window.last)};
}

// On the day the clocks go forward, the service day starts an hour before midnight.
gtfs::Days Replay::relevant_days(const Window& window) const {
  return {day_of(window.begin) - days(gtfs::limits::trip_days), day_of(window.end()) + days(1)};
}

void Replay::require(const Window& window, const std::optional<gtfs::Days>& range,
                     const std::string& feed) const {
  if (!range) throw InputError(fmt::format("{}: no service runs on any day", feed));
  const auto [first, last] = step_days(window);
  if (range->contains(first) && range->contains(last)) return;
  const gtfs::Day outside = range->contains(first) ? range->last + days(1) : first;
  throw InputError(fmt::format(
      "{}: the feed runs from {} to {}, but {} is needed{}; [timetable] replay_from chooses the "
      "feed's date that stands for the date of start",
      feed, iso(range->first), iso(range->last), iso(outside),
      shift_ != days(0) ? fmt::format(" for {}", iso(outside - shift_)) : ""));
}

}  // namespace railwatt::timetable
