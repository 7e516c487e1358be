#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/time.hpp"

namespace railwatt::synthesis {

/// Mean power over each quarter-hour. Neither is ever negative.
struct AreaPower {
  std::vector<double> motoring_mw;
  std::vector<double> braking_mw;  ///< what the trains offer, not what the grid accepts
};

/// Whole hours of traction power.
struct Traction {
  Time first{};
  int quarter_hours = 0;
  std::vector<AreaPower> areas;  ///< in the order of Grid::areas

  /// The sum over the areas.
  [[nodiscard]] AreaPower total() const;
};

/// What the trains of one type do in some period, before any shaping.
struct Tally {
  double trips = 0;         ///< that depart in it; counts need not be whole
  double slowed_trips = 0;  ///< those of them with a leg that ends later than booked
  double slowed_legs = 0;
  double train_km = 0;
  double motoring_mwh = 0;
  double braking_mwh = 0;
  double out_of_reach_mwh = 0;  ///< the part of motoring_mwh that no area supplies

  void add(const Tally& other, double times = 1) {
    trips += times * other.trips;
    slowed_trips += times * other.slowed_trips;
    slowed_legs += times * other.slowed_legs;
    train_km += times * other.train_km;
    motoring_mwh += times * other.motoring_mwh;
    braking_mwh += times * other.braking_mwh;
    out_of_reach_mwh += times * other.out_of_reach_mwh;
  }

  /// Drawn at the pantograph; zero where no train runs.
  [[nodiscard]] double kwh_per_train_km() const {
    return train_km > 0 ? 1e3 * motoring_mwh / train_km : 0;
  }
};

struct TrainTally {
  std::string id;
  Tally tally;
};

/// The trips that share one cause.
struct TripCount {
  std::string reason;  ///< a clause about them, such as "their route is not rail"
  std::int64_t trips = 0;
  std::string example;  ///< the first such trip
};

/// Covers the quarter-hours of the steps.
struct Summary {
  std::vector<TrainTally> trains;
  std::vector<TripCount> left_out;
  std::vector<TripCount> mended;
  std::vector<TripCount> doubtful;  ///< they run as the feed has them

  [[nodiscard]] Tally total() const {
    Tally sum;
    for (const TrainTally& train : trains) sum.add(train.tally);
    return sum;
  }
};

struct Result {
  Traction traction;
  Summary summary;
};

}  // namespace railwatt::synthesis
