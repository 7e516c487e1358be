#pragma once

#include <string_view>
#include <vector>

#include "io/case/case_table.hpp"
#include "model/case.hpp"
#include "synthesis/meter.hpp"

namespace railwatt::timetable {

/// The whole local hours that cover a job's instants and the last one's horizon.
struct Window {
  Window(const Timeline& time, Time first_instant, Time last_instant, bool summarises_horizon);

  [[nodiscard]] Time hour(int k) const { return begin + std::chrono::hours(k); }
  [[nodiscard]] Time end() const { return hour(hours); }

  [[nodiscard]] synthesis::QuarterRange summary_quarters() const {
    return {static_cast<int>((first - begin) / stage_length),
            static_cast<int>((summary_end - begin) / stage_length)};
  }

  TimeZone zone;
  Time first;
  Time last;
  Time summary_end;  ///< the summary covers the time from `first` to this
  Time begin;
  int step_hours;  ///< those from `begin` on that hold an instant
  int hours;
};

/// The means of the series `key` over the hours of the window. A negative one is a fault, and so
/// is a gap in an hour with an instant. A later gap ends the window there, with a warning.
///
/// `before` and `after` ask for hours around the window as well. Where the series has none, it is
/// continued with its value next to them.
[[nodiscard]] std::vector<double> hourly_means(const CaseTable& table, std::string_view key,
                                               const Series& series, Window& window, int before = 0,
                                               int after = 0);

}  // namespace railwatt::timetable
