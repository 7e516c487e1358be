#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/timetable/fleet.hpp"
#include "io/timetable/window.hpp"
#include "synthesis/counts.hpp"

namespace railwatt::timetable {

/// One [[timetable.counts]] table.
struct CountedTraffic {
  struct Count {
    int area = 0;
    std::string area_id;
    Series trains_per_hour;
  };

  CaseTable by_area;  ///< the table trains_per_hour, for faults in its series
  int train = 0;      ///< in the fleet
  synthesis::Category category;
  double min_dwell_s = 0;
  std::vector<Count> counts;
  std::vector<double> daily_profile;   ///< by local hour
  std::vector<double> weekly_profile;  ///< by local day, from Monday
};

/// Marks the train that it names as counted.
[[nodiscard]] CountedTraffic read_counted_traffic(const CaseTable& table,
                                                  std::span<const Area> areas, double min_dwell_s,
                                                  Fleet& fleet);

/// `result` has the window's hours and the fleet's trains.
void add_traffic(const CountedTraffic& traffic, const Fleet& fleet, Window& window,
                 synthesis::Result& result);

}  // namespace railwatt::timetable
