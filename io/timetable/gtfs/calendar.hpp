#pragma once

#include <chrono>
#include <optional>
#include <string>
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

/// What the times of a service day count from: noon minus twelve hours. That is midnight, except
/// on the days the clocks change.
[[nodiscard]] Time service_origin(const TimeZone& zone, Day day);

/// Which services run on which of some days, from calendar.txt and calendar_dates.txt.
class Calendar {
 public:
  Calendar(const Archive& archive, Days days, BadRows& bad_rows);

  [[nodiscard]] const Ids& services() const { return services_; }

  /// Those of the days asked for, in order.
  [[nodiscard]] std::vector<Day> days_of(int service) const;

  /// The message about a bad row of the service; empty without one.
  [[nodiscard]] const std::string& fault(int service) const { return faults_[service]; }
  /// That of the first service that has one.
  [[nodiscard]] std::string first_fault() const;

  /// From the first to the last day that the whole feed gives a service; none if it gives none.
  [[nodiscard]] const std::optional<Days>& range() const { return range_; }

 private:
  void read_weeks(Table table, BadRows& bad_rows);
  void read_exceptions(Table table, BadRows& bad_rows);
  std::optional<int> enlist(const Table& table, Field service, BadRows& bad_rows);
  void set(int service, Day day, bool runs);
  void widen_range(Days days);

  Days days_;
  Ids services_;
  std::vector<std::vector<bool>> runs_;  ///< [service][day - days_.first]
  std::vector<std::string> faults_;
  std::optional<Days> range_;
};

}  // namespace railwatt::gtfs
