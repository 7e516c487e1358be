#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "io/timetable/gtfs/table.hpp"
#include "model/time.hpp"

namespace railwatt::gtfs {

using Day = std::chrono::local_days;

/// Both ends are included.
struct Days {
  Day first;
  Day last;

  [[nodiscard]] bool contains(Day day) const { return first <= day && day <= last; }
};

/// The zone of the feed's times, from agency.txt.
[[nodiscard]] TimeZone read_time_zone(const Archive& archive);

/// What the times of a service day count from: noon minus twelve hours. That is midnight, except
/// on the days the clocks change.
[[nodiscard]] Time service_origin(const TimeZone& zone, Day day);

/// Which services run on which of some days, from calendar.txt and calendar_dates.txt.
class Calendar {
 public:
  Calendar(const Archive& archive, Days days);

  [[nodiscard]] const Ids& services() const { return services_; }

  /// Those of the days asked for, in order.
  [[nodiscard]] std::vector<Day> days_of(int service) const;

  /// From the first to the last day that the whole feed gives a service; none if it gives none.
  [[nodiscard]] const std::optional<Days>& range() const { return range_; }

 private:
  void read_weeks(Table table);
  void read_exceptions(Table table);
  int enlist(const Table& table, Field service);
  void set(int service, Day day, bool runs);
  void widen_range(Days days);

  Days days_;
  Ids services_;
  std::vector<std::vector<bool>> runs_;  ///< [service][day - days_.first]
  std::optional<Days> range_;
};

}  // namespace railwatt::gtfs
