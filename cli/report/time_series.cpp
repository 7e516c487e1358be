#include "cli/report/time_series.hpp"

#include <algorithm>
#include <utility>

namespace railwatt::cli {
namespace {

/// About as many as the panels draw from it.
std::size_t curve_count(const Grid& grid) {
  std::size_t count = 30;  // for the whole grid
  for_each_kind(grid, [&](const auto& items) { count += 4 * items.size(); });
  return count - 3 * grid.areas.size() - 2 * grid.lines.size();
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

double TimeSeries::expected(const Formula& formula, int stage) const {
  double sum = 0;
  for (int m = 0; m < std::ssize(probabilities_); ++m)
    sum += probabilities_[m] * formula({stage, m});
  return sum;
}

std::vector<double> TimeSeries::curve(const Formula& formula, Pooling pooling) const {
  return axis_.curve([&](int stage) { return expected(formula, stage); }, pooling);
}

std::vector<double> TimeSeries::quantile_curve(const Formula& formula, double share,
                                               Pooling pooling) const {
  std::vector<std::pair<double, double>> outcomes(probabilities_.size());  // value, probability
  const auto quantile = [&](int stage) {
    for (int m = 0; m < std::ssize(outcomes); ++m)
      outcomes[m] = {formula({stage, m}), probabilities_[m]};
    std::ranges::sort(outcomes);
    double reached = 0;
    for (const auto& [value, probability] : outcomes) {
      reached += probability;
      if (reached >= share) return value;
    }
    return outcomes.back().first;
  };
  return axis_.curve(quantile, pooling);
}

double TimeSeries::over_time(const Formula& formula) const {
  double sum = 0;
  for (int t = 0; t < axis_.stages; ++t) sum += stage_hours * expected(formula, t);
  return sum;
}

TimeSeries::Peak TimeSeries::highest(const Formula& formula) const {
  Peak peak;
  for (int t = 0; t < axis_.stages; ++t) {
    for (int m = 0; m < std::ssize(probabilities_); ++m) {
      if (const double value = formula({t, m}); value > peak.value) peak = {value, {t, m}};
    }
  }
  return peak;
}

}  // namespace railwatt::cli
