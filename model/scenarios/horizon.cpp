#include "model/scenarios/horizon.hpp"

#include <algorithm>
#include <cmath>

#include "model/grid/market.hpp"

namespace railwatt::forecast {

void DataEnd::include(const Series& series, Role role) {
  if (!series.samples) return;
  const Samples& samples = *series.samples;
  const std::vector<double>& values = role == Role::level ? samples.levels : samples.means;
  auto count = std::ssize(values);
  while (count > 0 && std::isnan(values[count - 1])) --count;
  // n means cover n stages, n levels only the n - 1 between them.
  const Time end = samples.first + (role == Role::level ? count - 1 : count) * stage_length;
  if (end < time) *this = {end, fmt::format("{}: column \"{}\"", samples.file, samples.column)};
}

void Reach::stop_at(const DataEnd& end, Time now) {
  if (end.time >= now + stages * stage_length) return;
  *this = {end.time > now ? static_cast<int>((end.time - now) / stage_length) : 1, &end};
}

void Reach::stop_at_schedules(const DataEnd& end, const Market& market, Time now) {
  for (int k = 1;; ++k) {
    const Period period = settlement_period(market, now, stages, k);
    if (!period.binds) return;
    if (end.time < now + period.end * stage_length) *this = {period.begin, &end};
  }
}

}  // namespace railwatt::forecast
