#pragma once

// With delayed measurements, set-points are given for an estimate of the present quarter-hour. The
// real load, braking power and renewables then arrive, and each island makes up the difference.
// docs/scenarios.md gives the order in which its assets do so.

#include <optional>
#include <vector>

#include "model/network/supplied_losses.hpp"
#include "model/solve/context.hpp"
#include "model/solve/plan_evaluator.hpp"

namespace railwatt {

/// Finds what really flows in the first stage of a plan.
class RealTimeBalancing {
 public:
  /// The grid must outlive it.
  RealTimeBalancing(const Grid& grid, const SolverOptions& options);

  /// The plan that was made from `expected`, with the record of `real` as its first stage. Its
  /// outcome has the real costs of that stage, and all that really gave way in it.
  [[nodiscard]] Plan record(const StepData& expected, const Fan& real, const Plan& plan);

  /// One asset's part. It moves within each range in turn, as far as its island needs.
  struct Feed {
    enum Turn { converters, plants, spill, minimum_generation, batteries, load, shutdown, turns };

    int area = 0;
    double mw = 0;
    std::array<std::optional<Bounds>, turns> range;
  };

 private:
  void balance(const StepData& expected, const StepData& real, const Plan& plan, Plan& record);
  void share_by_headroom(Feed::Turn turn);
  void write(const StepData& real, Plan& record);
  void evaluate(const StepData& real, const Outcome& planned, Plan& record);

  SolveContext context_;
  std::optional<SuppliedLosses> losses_;
  std::vector<Feed> feeds_;
};

}  // namespace railwatt
