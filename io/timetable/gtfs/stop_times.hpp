#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "io/timetable/gtfs/trips.hpp"
#include "synthesis/train_run.hpp"

namespace railwatt::gtfs {

struct StopTime {
  std::uint32_t sequence = 0;
  int stop = 0;
  std::optional<int> arrival_s;  ///< given or blank together with departure_s
  std::optional<int> departure_s;
  std::optional<float> distance;  ///< shape_dist_traveled, in the feed's unit
};

/// By trip and in sequence; empty for the trips that are not `wanted`. The file is streamed, and
/// the rows of all rail trips are checked.
[[nodiscard]] std::vector<std::vector<StopTime>> read_stop_times(const Archive& archive,
                                                                 const Trips& trips,
                                                                 const Ids& stop_ids,
                                                                 const std::vector<bool>& wanted);

/// The times of a trip whose first and last stop have one. Blank times are interpolated by
/// distance. A time that falls back by over twelve hours is taken for the next day's.
[[nodiscard]] std::vector<synthesis::Call> booked_calls(
    std::span<const StopTime> stop_times, std::span<const synthesis::TrackSection> tracks);

}  // namespace railwatt::gtfs
