#include "cli/report/time_axis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/series.hpp"

namespace railwatt::cli {
namespace {

constexpr std::size_t most_values = 1'200'000;  // about 7 MB

double pooled(const std::vector<double>& values, Pooling pooling) {
  if (values.empty()) return unknown;
  const auto [lowest, highest] = std::ranges::minmax(values);
  if (pooling == Pooling::lowest) return lowest;
  if (pooling == Pooling::highest) return highest;
  if (pooling == Pooling::extreme) return -lowest > highest ? lowest : highest;
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double rounded(double value) {
  const double size = std::abs(value);
  const double scale = size >= 100 ? 10 : size >= 10 ? 100 : 1000;
  return std::round(value * scale) / scale + 0.0;
}

}  // namespace

TimeAxis::TimeAxis(Time first, int stage_count, std::size_t curves)
    : start(first), stages(stage_count) {
  for (const int candidate : {1, 2, 4, 8, 24, 48, 96, 672}) {  // as in page/view.js
    stride = candidate;
    if (curves * (stages / stride) <= most_values) break;
  }
}

std::vector<double> TimeAxis::curve(const std::function<double(int)>& at_stage,
                                    Pooling pooling) const {
  std::vector<double> points;
  std::vector<double> values;
  for (int first = 0; first < stages; first += stride) {
    values.clear();
    for (int t = first; t < std::min(first + stride, stages); ++t) {
      if (const double value = at_stage(t); !std::isnan(value)) values.push_back(value);
    }
    points.push_back(rounded(pooled(values, pooling)));
  }
  return points;
}

std::vector<long> TimeAxis::local_minutes(const TimeZone& zone) const {
  std::vector<long> minutes;
  for (int t = 0; t < stages + stride; t += stride) {
    const Time time = start + std::min(t, stages) * stage_length;
    minutes.push_back((time + zone.offset(time)).time_since_epoch() / std::chrono::minutes(1));
  }
  return minutes;
}

}  // namespace railwatt::cli
