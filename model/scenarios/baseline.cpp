#include "model/scenarios/baseline.hpp"

#include <algorithm>
#include <cmath>

#include "model/limits.hpp"

namespace railwatt::forecast {
namespace {

/// Timetables follow the local clock, also when it changes.
Time a_day_before(const TimeZone& zone, Time time) {
  const Time earlier = time - std::chrono::days(1);
  return earlier + (zone.offset(time) - zone.offset(earlier));
}

double possible_power(double mw) {
  return mw >= -meter_noise_mw && mw <= limits::magnitude ? std::max(mw, 0.0) : unknown;
}

}  // namespace

double measured(const Input& input, Time time) {
  return possible_power(input.series.mean(time));
}

double last_measured(const Input& input, Time time) {
  for (Time at = time; at > time - std::chrono::days(1); at -= stage_length) {
    if (const double value = measured(input, at); !std::isnan(value)) return value;
  }
  return unknown;
}

double expected(const Input& input, const TimeZone& zone, Time time) {
  return input.forecast ? possible_power(input.forecast->mean(time))
                        : measured(input, a_day_before(zone, time));
}

double corrected(double forecast, double last_error) {
  return std::isnan(last_error) ? forecast : std::max(forecast + last_error, 0.0);
}

bool is_own_forecast(const Input& input) {
  const Series& series = input.series;
  return input.forecast && input.forecast->samples == series.samples &&
         input.forecast->scale == series.scale && input.forecast->offset == series.offset;
}

Baseline::Baseline(const TimeZone& zone, Time now, int stages, int delay)
    : now_(now), last_known_(now - delay * stage_length) {
  yesterday_.reserve(stages);
  for (int t = 0; t < stages; ++t) {
    Time time = a_day_before(zone, now + t * stage_length);
    while (time > last_known_) time = a_day_before(zone, time);
    yesterday_.push_back(time);
  }
}

double Baseline::operator()(const Input& input, int stage) const {
  if (input.forecast) return input.forecast->mean(now_ + stage * stage_length);
  const double yesterday = measured(input, yesterday_[stage]);
  return std::isnan(yesterday) ? last_measured(input, last_known_) : yesterday;
}

}  // namespace railwatt::forecast
