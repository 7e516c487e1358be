#include "engine/qp/line_search.hpp"

#include <cmath>
#include <functional>
#include <vector>

namespace railwatt::qp {

/// The derivative is piecewise linear and rising. This walks over its kinks to its zero.
double line_minimum(double slope, double curvature, std::span<const Penalty> penalties,
                    std::span<const double> rates) {
  struct Kink {
    double length = 0;
    double gain = 0;  ///< of the curvature
  };
  const double least_curvature = curvature;
  std::vector<Kink> kinks;
  for (std::size_t i = 0; i < penalties.size(); ++i) {
    const Penalty& penalty = penalties[i];
    const double speed = penalty.sigma * rates[i];
    const double gain = speed * rates[i];
    if (gain == 0) continue;
    // The constraint is slack between these two lengths.
    const double release = -(speed > 0 ? penalty.below : penalty.above) / speed;
    const double contact = -(speed > 0 ? penalty.above : penalty.below) / speed;
    if (release > 0 || contact <= 0) curvature += gain;
    if (release == contact) continue;
    if (release > 0) kinks.push_back({release, -gain});
    if (contact > 0 && std::isfinite(contact)) kinks.push_back({contact, gain});
  }

  std::ranges::make_heap(kinks, std::greater(), &Kink::length);
  double length = 0;
  while (!kinks.empty() && slope + curvature * (kinks.front().length - length) < 0) {
    slope += curvature * (kinks.front().length - length);
    length = kinks.front().length;
    curvature = std::max(curvature + kinks.front().gain, least_curvature);
    std::ranges::pop_heap(kinks, std::greater(), &Kink::length);
    kinks.pop_back();
  }
  return length - slope / curvature;
}

}  // namespace railwatt::qp
