#include "io/timetable/replay.hpp"

#include <utility>

#include "io/time/time_zone.hpp"
#include "io/timetable/gtfs/limits.hpp"

namespace railwatt::timetable {

using std::chrono::days;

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

}  // namespace railwatt::timetable
