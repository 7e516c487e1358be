#pragma once

#include <optional>

#include "io/timetable/gtfs/calendar.hpp"
#include "io/timetable/window.hpp"

namespace railwatt::timetable {

/// Lays a feed's service days over the case's time. All days here are the feed's.
class Replay {
 public:
  /// `replay_from` stands for the date of `start` in the feed's zone, and is that date if absent.
  Replay(TimeZone feed_zone, Time start, std::optional<gtfs::Day> replay_from);

  /// The instant that the day's times count from. Clocks change on the case's dates.
  [[nodiscard]] Time origin(gtfs::Day day) const;

  /// From the case's dates to the feed's.
  [[nodiscard]] std::chrono::days shift() const { return shift_; }

  /// Those that hold an instant of the job.
  [[nodiscard]] gtfs::Days step_days(const Window& window) const;

  /// Those whose trips may run inside the window.
  [[nodiscard]] gtfs::Days relevant_days(const Window& window) const;

 private:
  [[nodiscard]] gtfs::Day day_of(Time time) const;

  TimeZone zone_;
  std::chrono::days shift_{};
};

}  // namespace railwatt::timetable
