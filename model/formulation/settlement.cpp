#include "model/formulation/settlement.hpp"

namespace railwatt {

/// The pattern holds every stage that a period can have. Those that it lacks now get zeros.
void add_period_sums(Builder& builder, const Constraints& rows, const Variables& power,
                     engine::FunctionRef<bool(const Period&)> counts) {
  for (int k = 0; k < rows.shape.size; ++k) {
    const Period period = builder.step().period(k);
    const auto [begin, end] = possible_stages(builder.grid().market, builder.stages(), k);
    for (int t = begin; t < end; ++t)
      builder.add_coefficient(rows, k, power, t, counts(period) && period.holds(t) ? 1 : 0);
  }
}

double mean_over(const Fan& fan, InputId id, StageRange stages, int scenario) {
  double sum = 0;
  int count = 0;
  for (int t = stages.begin; t < std::min(stages.end, fan.stages() + Fan::overhang); ++t) {
    if (std::isnan(fan(id, t, scenario))) continue;
    sum += fan(id, t, scenario);
    ++count;
  }
  return count > 0 ? sum / count : 0;
}

double expected_mean_over(const Fan& fan, InputId id, StageRange stages) {
  if (!fan.varies(id)) return mean_over(fan, id, stages);
  double sum = 0;
  for (int m = 0; m < fan.scenarios(); ++m)
    sum += fan.probabilities[m] * mean_over(fan, id, stages, m);
  return sum;
}

double due_mwh(const StepData& step, const Period& period, double position_mw,
               double delivered_mwh) {
  const double open_mwh =
      stage_hours * period.size() * position_mw - (period.begin < 0 ? delivered_mwh : 0);
  return covered_share(period, step.fan.stages()) * open_mwh;
}

}  // namespace railwatt
