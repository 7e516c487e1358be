#pragma once

#include <span>
#include <vector>

#include "synthesis/area_map.hpp"
#include "synthesis/pantograph.hpp"
#include "synthesis/result.hpp"

namespace railwatt::synthesis {

/// The way from one stop to the next.
struct TrackSection {
  double length_m = 0;
  double gradient = 0;             ///< rise over length
  std::vector<SupplySection> supply_sections;  ///< at least one; the last ends at 1
};

/// The booked times at a stop.
struct Call {
  double arrival_s = 0;
  double departure_s = 0;
};

/// What one train draws from the areas and offers them on one trip.
struct TrainRun {
  struct Load {
    int area = 0;
    PowerSegment segment;
  };

  std::vector<Load> loads;  ///< on the clock of the calls
  Tally tally;
};

/// `tracks[k]` joins `calls[k]` and `calls[k + 1]`. Each leg starts at its booked departure,
/// even if the one before has been slowed past it.
[[nodiscard]] TrainRun drive(const Train& train, std::span<const TrackSection> tracks,
                        std::span<const Call> calls);

}  // namespace railwatt::synthesis
