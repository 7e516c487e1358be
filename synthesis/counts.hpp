#pragma once

// For traffic without train paths: each counted train makes the same representative trip, at
// the same minutes of every hour.

#include <optional>
#include <vector>

#include "synthesis/meter.hpp"
#include "synthesis/train.hpp"

namespace railwatt::synthesis {

/// How the trains of one category run inside an area.
struct Category {
  double leg_km = 0;
  double leg_minutes = 0;
  int legs = 1;
  double dwell_minutes = 0;      ///< between two legs
  double gradient_permille = 0;  ///< half of the trains climb it and half descend
  /// The hour's trains are shared equally among the minutes of both lists, or spread evenly over
  /// the hour if both are empty.
  std::vector<double> departure_minutes;  ///< at the start of the first leg
  std::vector<double> arrival_minutes;    ///< as booked, at the end of the last leg
};

/// What one train an hour does, from the first hour that it touches to the last.
struct ClockFace {
  int hours_before = 0;  ///< the hour in which the train is counted
  int hours_after = 0;
  AreaPower power;
  std::vector<Tally> tallies;  ///< by quarter-hour, like the power
};

inline constexpr int longest_counted_trip_hours = 5'000;

/// None if the train needs longer than that for the trip.
[[nodiscard]] std::optional<ClockFace> clock_face(const Train& train, const Category& category,
                                                  double min_dwell_s = 0);

/// Adds the trains counted in one hour of `power`. That hour may lie outside it.
void add_trains(const ClockFace& face, int hour, double trains, AreaPower& power);

/// What one train that is counted in `hour` does in some quarter-hours.
[[nodiscard]] Tally tally_within(const ClockFace& face, int hour, QuarterRange quarters);

}  // namespace railwatt::synthesis
