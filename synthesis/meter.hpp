#pragma once

#include <span>
#include <vector>

#include "synthesis/result.hpp"
#include "synthesis/train_run.hpp"

namespace railwatt::synthesis {

/// Traction without any train.
[[nodiscard]] Traction idle_traction(int areas, Time first, int quarter_hours);

/// Adds runs to the power of the areas, and tallies them by quarter-hour. What lies outside the
/// quarter-hours of the traction is dropped.
class Meter {
 public:
  /// `traction` must outlive the meter.
  explicit Meter(Traction& traction) : traction_(&traction) {}

  void add(const TrainRun& run, Time departure, double weight = 1);

  /// Empty until a run is added.
  [[nodiscard]] const std::vector<Tally>& tallies() const { return tallies_; }

 private:
  Traction* traction_;
  std::vector<Tally> tallies_;
};

/// The quarter-hours from `begin` to before `end`.
struct QuarterRange {
  int begin = 0;
  int end = 0;
};

/// The range may reach beyond the tallies.
[[nodiscard]] Tally sum_within(std::span<const Tally> tallies, QuarterRange quarters);

}  // namespace railwatt::synthesis
