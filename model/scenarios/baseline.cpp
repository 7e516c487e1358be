#include "model/scenarios/baseline.hpp"

#include <cmath>

namespace railwatt::forecast {
namespace {

/// Timetables follow the local clock, also when it changes.
Time a_day_before(const TimeZone& zone, Time time) {
  const Time earlier = time - std::chrono::days(1);
  return earlier + (zone.offset(time) - zone.offset(earlier));
}

}  // namespace

Baseline::Baseline(const TimeZone& zone, Time now, int stages) : now_(now) {
  yesterday_.reserve(stages);
  for (int t = 0; t < stages; ++t) {
    Time time = a_day_before(zone, now + t * stage_length);
    while (time > now) time = a_day_before(zone, time);
    yesterday_.push_back(time);
  }
}

double Baseline::operator()(const Input& input, int stage) const {
  if (input.forecast) return input.forecast->mean(now_ + stage * stage_length);
  const double yesterday = input.series.mean(yesterday_[stage]);
  return std::isnan(yesterday) ? input.series.mean(now_) : yesterday;
}

}  // namespace railwatt::forecast
