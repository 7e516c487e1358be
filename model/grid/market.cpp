#include "model/grid/market.hpp"

#include <algorithm>

namespace railwatt {
namespace {

constexpr int stage_minutes = 15;

int period_stages(const Market& market) {
  return std::max(market.settlement_minutes / stage_minutes, 1);
}

/// A period that begins at this stage or earlier is closed.
int gate_stages(const Market& market) {
  return std::clamp(market.gate_closure_minutes.value_or(0), 0, limits::gate_closure_minutes) /
         stage_minutes;
}

}  // namespace

Period settlement_period(const Market& market, Time now, int stages, int k) {
  const int length = period_stages(market);
  const auto elapsed =
      static_cast<int>((now.time_since_epoch() / stage_length % length + length) % length);
  const int begin = k * length - elapsed;
  const int end = begin + length;
  const bool is_open = begin > gate_stages(market);
  const bool is_closed = market.gate_closure_minutes && !is_open;
  return {{begin, end}, is_closed && begin < stages && (end <= stages || market.prorate), is_open};
}

int closing_period(const Market& market, Time now) {
  const int stages_ahead = gate_stages(market) + 1 - settlement_period(market, now, 1, 0).begin;
  return stages_ahead % period_stages(market) == 0 ? stages_ahead / period_stages(market) : -1;
}

int most_closed_periods(const Market& market) {
  return most_periods_until(market, gate_stages(market));
}

std::int64_t periods_between(const Market& market, Time earlier, Time later) {
  const std::chrono::minutes length(market.settlement_minutes);
  return later.time_since_epoch() / length - earlier.time_since_epoch() / length;
}

int most_periods_until(const Market& market, int stage) {
  return 1 + (stage + period_stages(market) - 1) / period_stages(market);
}

int most_binding_periods(const Market& market, int stages) {
  if (!market.gate_closure_minutes) return 0;
  return most_periods_until(market, std::min(gate_stages(market), stages - 1));
}

StageRange possible_stages(const Market& market, int stages, int k) {
  const int length = period_stages(market);
  return {std::max((k - 1) * length + 1, 0), std::min((k + 1) * length, stages)};
}

double covered_share(StageRange period, int stages) {
  const int first = std::max(period.begin, 0);
  return std::max(std::min(period.end, stages) - first, 0) /
         static_cast<double>(period.end - first);
}

}  // namespace railwatt
