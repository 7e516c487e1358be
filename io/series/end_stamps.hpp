#pragma once

// Meters stamp a value with the end of its interval, markets with the start.

#include <string>
#include <string_view>
#include <vector>

#include "io/series/stamped_rows.hpp"
#include "model/time.hpp"

namespace railwatt {

/// What a file shows about its stamps.
struct StampEvidence {
  enum class Shows {
    nothing,
    intervals,  ///< its rows give both start and end
    starts,
    perhaps_ends,
    ends,
  };

  Shows shows = Shows::nothing;
  std::string sign;  ///< of ends, as a clause: "a day ends at 24:00"
  int row = -1;      ///< where that is seen
};

/// Of rows after tidy_stamps(). `zone` is that of the stamps.
[[nodiscard]] StampEvidence examine_stamps(const std::vector<StampedRow>& rows,
                                           const Header& header, const TimeColumns& columns,
                                           const TimeZone& zone, const TimeZone& case_zone);

/// Some meters stamp the interval before a change of the clocks in the old time, as in 01:45,
/// 02:00, 03:15. This rewrites such ends so that make_time_axis() places them.
void mend_ends_at_clock_changes(std::vector<StampedRow>& rows, const TimeZone& zone);

}  // namespace railwatt
