#include "synthesis/shaping.hpp"

#include <algorithm>
#include <bitset>
#include <numeric>

namespace railwatt::synthesis {
namespace {

constexpr int n = quarters_per_hour;

/// The quarter-hours whose power is free; the others are held at zero.
using Support = std::bitset<n>;

double mean(const HourPower& power) {
  return std::accumulate(power.begin(), power.end(), 0.0) / n;
}

double distortion(const ProjectionShaping& projection, const HourPower& raw,
                  const HourPower& power) {
  const auto square = [](double x) { return x * x; };
  double sum = 0;
  for (int k = 0; k < n; ++k) sum += projection.weights[k] * square(power[k] - raw[k]);
  for (int k = 1; k < n; ++k) sum += projection.smoothing * square(power[k] - power[k - 1]);
  return sum;
}

/// Solves  H x = b  on the support by Thomas's algorithm, for the tridiagonal
/// H = diag(weights) + smoothing · D'D  with D the first differences.
HourPower solve(const ProjectionShaping& projection, Support support, const HourPower& b) {
  const double link = projection.smoothing;
  HourPower x{};
  HourPower carry{};  // after elimination, row k reads  x_k - carry_k x_k+1
  for (int k = 0; k < n; ++k) {
    if (!support[k]) continue;
    const double behind = k > 0 ? link * (1 - carry[k - 1]) : 0;
    const double ahead = k + 1 < n ? link : 0;
    const double pivot = projection.weights[k] + behind + ahead;
    carry[k] = ahead / pivot;
    x[k] = (b[k] + (k > 0 ? link * x[k - 1] : 0)) / pivot;
  }
  for (int k = n - 2; k >= 0; --k) x[k] += carry[k] * x[k + 1];
  return x;
}

/// The least distortion on the support with the target as its mean, whatever the signs:
/// H x = weights · raw + mu,  with the multiplier mu chosen to meet the target.
HourPower stationary_point(const ProjectionShaping& projection, Support support,
                           const HourPower& raw, double target) {
  HourPower pull{};
  for (int k = 0; k < n; ++k) pull[k] = projection.weights[k] * raw[k];
  HourPower x = solve(projection, support, pull);
  const HourPower response = solve(projection, support, {1, 1, 1, 1});
  const double mu = (target - mean(x)) / mean(response);
  for (int k = 0; k < n; ++k) x[k] += mu * response[k];
  return x;
}

}  // namespace

HourPower BlendShaping::operator()(const HourPower& raw_mw, double target_mw) const {
  const double raw_mean_mw = mean(raw_mw);
  HourPower power_mw{};
  for (int k = 0; k < n; ++k) {
    const double relative = raw_mean_mw > 0 ? raw_mw[k] / raw_mean_mw : 1;
    power_mw[k] = target_mw * (1 - concentration + concentration * relative);
  }
  return power_mw;
}

// The optimum is the stationary point of its own support, so it is the best of those of the
// fifteen that are feasible.
HourPower ProjectionShaping::operator()(const HourPower& raw_mw, double target_mw) const {
  HourPower best{target_mw, target_mw, target_mw, target_mw};
  for (unsigned support = 1; support < 1U << n; ++support) {
    const HourPower power = stationary_point(*this, support, raw_mw, target_mw);
    const bool feasible = std::ranges::min(power) >= 0;
    if (feasible && distortion(*this, raw_mw, power) < distortion(*this, raw_mw, best)) {
      best = power;
    }
  }
  return BlendShaping{}(best, target_mw);  // takes the rounding error out of the mean
}

void shape(const Shaping& shaping, std::span<const double> hourly_targets_mw,
           std::span<double> power_mw) {
  for (std::size_t hour = 0; hour < power_mw.size() / n; ++hour) {
    const std::span<double> quarters = power_mw.subspan(n * hour, n);
    HourPower raw_mw{};
    std::ranges::copy(quarters, raw_mw.begin());
    const double target_mw = hourly_targets_mw.empty() ? mean(raw_mw) : hourly_targets_mw[hour];
    std::ranges::copy(std::visit([&](auto method) { return method(raw_mw, target_mw); }, shaping),
                      quarters.begin());
  }
}

}  // namespace railwatt::synthesis
