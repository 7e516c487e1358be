#include "model/grid/market.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt {
namespace {

constexpr int stage_minutes = 15;

double scheduled_mwh(const Converter& converter, const Fan& fan, int begin, int end, int scenario) {
  double sum_mw = 0;
  for (int t = begin; t < end && converter.schedule_mw; ++t)
    sum_mw += fan(converter.schedule_mw, t, scenario);
  return stage_hours * sum_mw;
}

}  // namespace

Period settlement_period(const Market& market, Time now, int stages, int k) {
  const int length = market.settlement_minutes / stage_minutes;
  const auto elapsed =
      static_cast<int>((now.time_since_epoch() / stage_length % length + length) % length);
  const int begin = k * length - elapsed;
  const int end = begin + length;
  const bool closed =
      market.gate_closure_minutes && begin * stage_minutes <= *market.gate_closure_minutes;
  return {begin, end, closed && begin < stages && (end <= stages || market.prorate)};
}

int most_binding_periods(const Market& market, int stages) {
  if (!market.gate_closure_minutes) return 0;
  const int length = market.settlement_minutes / stage_minutes;
  const int last_begin = std::min(*market.gate_closure_minutes / stage_minutes, stages - 1);
  return 1 + (last_begin + length - 1) / length;
}

double delivered_mwh(const Converter& converter, const Market& market, const Fan& fan,
                     const State& state) {
  const int begin = settlement_period(market, fan.now, fan.stages(), 0).begin;
  if (begin == 0) return 0;
  const double counted = state(converter, Converter::delivered);
  return std::isnan(counted) ? scheduled_mwh(converter, fan, begin, 0, 0) : counted;
}

double due_mwh(const Converter& converter, const Market& market, const Period& period,
               const Fan& fan, const State& state, int scenario) {
  const double delivered = period.begin < 0 ? delivered_mwh(converter, market, fan, state) : 0;
  const int first = std::max(period.begin, 0);
  const double covered = std::min(period.end, fan.stages()) - first;
  return (scheduled_mwh(converter, fan, period.begin, period.end, scenario) - delivered) * covered /
         (period.end - first);
}

}  // namespace railwatt
