#include "cli/report/time_series.hpp"

namespace railwatt::cli {
namespace {

/// As many as dispatch_report.cpp draws from it.
std::size_t curve_count(const Grid& grid) {
  constexpr std::size_t for_the_whole_grid = 26;
  return for_the_whole_grid + grid.areas.size() + grid.lines.size() + 4 * grid.converters.size() +
         2 * (grid.batteries.size() + grid.plants.size());
}

}  // namespace

TimeSeries::TimeSeries(const Grid& grid, const Run& run)
    : axis_(run.steps.front().time, static_cast<int>(run.steps.size()), curve_count(grid)),
      probabilities_{1.0},
      quantity_([&run](int quantity, Place at) { return run.steps[at.stage].applied[quantity]; }),
      input_([&grid, &run](InputId id, Place at) {
        const Input& input = grid[id];
        const Time time = run.steps[at.stage].time;
        return is_level(input.role) ? input.series.level(time + stage_length)
                                    : input.series.mean(time);
      }) {}

TimeSeries::TimeSeries(const Grid& grid, const Fan& fan, const Plan& plan)
    : axis_(fan.now, plan.stages, curve_count(grid)),
      probabilities_(fan.probabilities),
      quantity_([&plan](int quantity, Place at) { return plan(quantity, at.stage, at.scenario); }),
      input_([&fan](InputId id, Place at) { return fan(id, at.stage, at.scenario); }) {}

std::vector<double> TimeSeries::curve(const Formula& formula, Pooling pooling) const {
  const auto expected = [&](int stage) {
    double sum = 0;
    for (int m = 0; m < std::ssize(probabilities_); ++m) {
      sum += probabilities_[m] * formula({stage, m});
    }
    return sum;
  };
  return axis_.curve(expected, pooling);
}

}  // namespace railwatt::cli
