#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "io/timetable/gtfs/trips.hpp"

namespace railwatt::gtfs {

struct StopTime {
  std::uint32_t sequence = 0;
  int stop = 0;
  std::optional<int> arrival_s;  ///< given or blank together with departure_s
  std::optional<int> departure_s;
  std::optional<float> distance;  ///< shape_dist_traveled, in the feed's unit
  bool passing = false;           ///< nobody boards or alights, and no time is spent there
};

/// What stop_times.txt says of one trip.
struct TripTimes {
  struct Extent {
    int earliest_s = 0;
    int latest_s = 0;
  };

  std::vector<StopTime> stop_times;  ///< in sequence; empty for a trip that is not wanted
  std::optional<Extent> extent;      ///< of the times that can be read, for any trip
};

/// By trip. The file is streamed. A bad row of a `wanted` trip becomes the trip's fault.
[[nodiscard]] std::vector<TripTimes> read_stop_times(const Archive& archive, Trips& trips,
                                                     const Ids& stop_ids,
                                                     const std::vector<bool>& wanted,
                                                     BadRows& bad_rows);

}  // namespace railwatt::gtfs
