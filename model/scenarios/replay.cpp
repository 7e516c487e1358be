#include "model/scenarios/replay.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "model/scenarios/noise.hpp"

namespace railwatt::forecast {
namespace {

/// In stages. Whole hours come first, since stretches that lie close together are much alike.
constexpr std::array shifts_of_day{0, 4,  -4, 8,  -8, 12, -12, 2,  -2, 6,  -6, 10, -10,
                                   1, -1, 3,  -3, 5,  -5, 7,   -7, 9,  -9, 11, -11};

}  // namespace

/// A stride near the golden section of the days spreads any number of them evenly over the record.
Stretches::Stretches(int depth, int length, std::uint64_t seed)
    : depth_(depth), length_(length), days_(depth / stages_per_day) {
  if (days_ == 0) return;
  first_day_ = static_cast<int>(subkey(seed, "history") % days_);
  stride_ = static_cast<int>(std::lround(days_ / std::numbers::phi));
  while (std::gcd(stride_, days_) != 1) ++stride_;
}

int Stretches::candidates() const {
  return days_ * static_cast<int>(shifts_of_day.size());
}

int Stretches::lag(int candidate) const {
  const int day = 1 + (first_day_ + candidate % days_ * stride_) % days_;
  const int stages = day * stages_per_day + shifts_of_day[candidate / days_];
  return stages >= length_ && stages <= depth_ ? stages : 0;
}

double persistence(Errors errors, double fallback) {
  constexpr double least_variance_mw2 = 1e-9;
  double count = 0;
  double sum_before = 0;
  double sum_after = 0;
  double sum_squares = 0;
  double sum_products = 0;
  double origin = unknown;  // sums of differences from it do not cancel
  for (std::size_t k = 1; k < errors.size(); ++k) {
    if (std::isnan(errors[k - 1] + errors[k])) continue;
    if (count == 0) origin = errors[k - 1];
    const double before = errors[k - 1] - origin;
    const double after = errors[k] - origin;
    count += 1;
    sum_before += before;
    sum_after += after;
    sum_squares += before * before;
    sum_products += before * after;
  }
  const double spread = count * sum_squares - sum_before * sum_before;
  if (spread <= count * count * least_variance_mw2) return fallback;
  return std::clamp((count * sum_products - sum_before * sum_after) / spread, 0.0, 1.0);
}

void Replay::fill(Fan& fan, InputId id, int scenario, int lag) const {
  const auto past = [&](int k) {
    return fan.scenarios() == 1 ? 0 : errors[std::ssize(errors) - 1 - lag + k];
  };
  double error = std::isnan(errors.back()) ? 0 : errors.back();
  for (int k = 1; k < fan.stages() + delay; ++k) {
    const double innovation = past(k) - persistence * past(k - 1);
    error = persistence * error + (std::isnan(innovation) ? 0 : innovation);
    const int stage = k - delay;
    if (stage == 0) continue;
    const double expected = forecast(stage);
    // The afternoon's error must not make the sun shine at night.
    const bool rests = expected == 0 && past(k) == 0;
    fan.set(id, stage, scenario, rests ? 0 : std::max(expected + error, 0.0));
  }
}

}  // namespace railwatt::forecast
