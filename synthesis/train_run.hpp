#pragma once

#include <span>
#include <vector>

#include "synthesis/area_map.hpp"
#include "synthesis/pantograph.hpp"

namespace railwatt::synthesis {

/// The way from one stop to the next.
struct TrackSection {
  double length_m = 0;
  double gradient = 0;                         ///< rise over length
  std::vector<SupplySection> supply_sections;  ///< at least one; the last ends at 1

  /// Makes one track of this and the next, with their mean gradient.
  void append(const TrackSection& next);
};

/// The booked times at a stop.
struct Call {
  double arrival_s = 0;
  double departure_s = 0;
};

/// What one train draws from the areas and offers them on one trip. It departs at time zero.
struct TrainRun {
  struct Load {
    int area = no_area;
    PowerSegment segment;
  };

  std::vector<Load> loads;  ///< in order of time
  double arrival_s = 0;     ///< at its last stop
  int slowed_legs = 0;
  double worst_delay_s = 0;
};

/// `tracks[k]` joins `calls[k]` and `calls[k + 1]`, whose times count from the first departure.
/// A leg ends early enough for `min_dwell_s` if it can. It starts as booked or, if the train is
/// late, that long after its arrival; a late train runs as fast as it takes to catch up.
[[nodiscard]] TrainRun drive(const Train& train, std::span<const TrackSection> tracks,
                             std::span<const Call> calls, double min_dwell_s = 0);

}  // namespace railwatt::synthesis
