#include "model/scenarios/coverage.hpp"

#include <algorithm>
#include <span>

namespace railwatt {
namespace {

constexpr int stages_of_lead = 4;

struct WeightedValue {
  double value;
  double probability;
};

/// A further draw falls below the k-th of M sorted ones with probability k / (M + 1), so that is
/// the k-th value's rank (Weibull's plotting position). Between the values it is interpolated.
double percentile(std::span<const WeightedValue> sorted, double wanted_rank) {
  const auto count = static_cast<double>(sorted.size());
  double below = 0;
  double last_rank = 0;
  double last_value = sorted.front().value;
  for (const auto& [value, probability] : sorted) {
    const double rank = (count * (below + probability / 2) + 0.5) / (count + 1);
    if (rank >= wanted_rank)
      return last_value + (value - last_value) * (wanted_rank - last_rank) / (rank - last_rank);
    below += probability;
    last_rank = rank;
    last_value = value;
  }
  return last_value;
}

}  // namespace

void Coverage::add(const Grid& grid, const Fan& fan) {
  constexpr double rounding_mw = 1e-9;
  for (; !awaited_.empty() && awaited_.front().time <= fan.now; awaited_.pop_front()) {
    const auto& [id, time, mw] = awaited_.front();
    const double measured = grid[id].series.mean(time);
    const bool covered = measured >= mw.lower - rounding_mw && measured <= mw.upper + rounding_mw;
    // That the sun does not shine at night says nothing about the scenarios.
    if (covered && mw.lower == mw.upper) continue;
    counted_ += 1;
    covered_ += covered ? 1 : 0;
  }

  if (fan.scenarios() == 1 || fan.stages() <= stages_of_lead) return;
  std::vector<WeightedValue> values(fan.scenarios());
  for (InputId id{0}; id.index < std::ssize(grid.inputs); ++id.index) {
    if (grid[id].role != Role::measured) continue;
    for (int m = 0; m < fan.scenarios(); ++m)
      values[m] = {fan(id, stages_of_lead, m), fan.probabilities[m]};
    std::ranges::stable_sort(values, {}, &WeightedValue::value);
    awaited_.push_back(
        {id, fan.time(stages_of_lead), {percentile(values, 0.1), percentile(values, 0.9)}});
  }
}

}  // namespace railwatt
