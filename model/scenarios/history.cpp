#include "model/scenarios/history.hpp"

#include <algorithm>
#include <cmath>

#include "model/scenarios/baseline.hpp"
#include "model/scenarios/gaps.hpp"
#include "model/scenarios/replay.hpp"

namespace railwatt::forecast {

History::History(const Case& study)
    : study_(&study), depth_(study.scenarios.history_days * stages_per_day) {
  for (InputId id{0}; id.index < std::ssize(study.grid.inputs); ++id.index) {
    const Input& input = study.grid[id];
    if (input.role != Role::measured) continue;
    const bool varies = input.series.samples || (input.forecast && input.forecast->samples);
    if (varies && !is_own_forecast(input)) {
      records_.push_back({id, std::vector(depth_ + 1, unknown)});
    } else {
      exact_.push_back(id);
    }
  }
}

bool History::fill(Fan& fan) {
  if (fan.stages() == 1) return true;
  const Case& study = *study_;
  const int delay = study.time.measurement_delay;
  record_until(study.time.last_known(fan.now));
  const std::vector<int> lags = choose_lags(fan.scenarios(), fan.stages() - 1 + delay);
  if (lags.empty()) return false;

  const Baseline baseline(study.time.zone, fan.now, fan.stages(), delay);
  const auto forecast_of = [&](InputId id, int stage) {
    const Input& input = study.grid[id];
    const double value = baseline(input, stage);
    if (std::isnan(value)) throw gap_error(study, *input.forecast, fan.time(stage), fan.now);
    return value;
  };
  for (const InputId id : exact_) {
    const bool is_constant = !study.grid[id].series.samples;
    for (int t = 1; t < fan.stages(); ++t)
      fan.set(id, t, is_constant ? fan(id, 0) : forecast_of(id, t));
  }
  for (const Record& record : records_) {
    const auto forecast = [&](int stage) { return forecast_of(record.id, stage); };
    const Replay replay{record.errors,
                        persistence(record.errors, study.scenarios.errors.time_correlation), delay,
                        forecast};
    for (int m = 0; m < fan.scenarios(); ++m) replay.fill(fan, record.id, m, lags[m]);
  }
  return true;
}

/// Moves the records on, and works out only the errors that they lack.
void History::record_until(Time last_known) {
  const std::int64_t size = depth_ + 1;
  const bool moves_on = recorded_until_ && *recorded_until_ <= last_known;
  const std::int64_t fresh =
      moves_on ? std::min<std::int64_t>((last_known - *recorded_until_) / stage_length, size)
               : size;
  for (auto& [id, errors] : records_) {
    const Input& input = study_->grid[id];
    std::shift_left(errors.begin(), errors.end(), fresh);
    for (int ago = 0; ago < fresh; ++ago) {
      const Time time = last_known - ago * stage_length;
      errors[depth_ - ago] = measured(input, time) - expected(input, study_->time.zone, time);
    }
  }
  recorded_until_ = last_known;
}

/// Whether no input lacks more than a tenth of the stretch.
bool History::is_recorded(int lag, int length) const {
  return std::ranges::all_of(records_, [&](const Record& record) {
    const Errors stretch = Errors(record.errors).subspan(depth_ - lag, length + 1);
    return 10 * std::ranges::count_if(stretch, [](double e) { return std::isnan(e); }) <= length;
  });
}

/// Empty if there are too few.
std::vector<int> History::choose_lags(int count, int length) const {
  std::vector<int> lags;
  if (records_.empty()) return lags;
  const Stretches stretches(depth_, length, study_->scenarios.seed);
  const auto consider = [&](int candidate) {
    const int lag = stretches.lag(candidate);
    if (lag > 0 && is_recorded(lag, length)) lags.push_back(lag);
  };
  int candidate = 0;
  while (candidate < stretches.days()) consider(candidate++);
  if (std::ssize(lags) < least_days()) return {};
  while (candidate < stretches.candidates() && std::ssize(lags) < count) consider(candidate++);
  lags.resize(std::ssize(lags) < count ? 0 : count);
  return lags;
}

}  // namespace railwatt::forecast
