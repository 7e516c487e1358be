#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "linalg/sparse.hpp"

namespace railwatt::qp {

/// Raises `largest` to |value|. A NaN stays.
inline void include(double& largest, double value) {
  if (std::abs(value) > largest || std::isnan(value)) largest = std::abs(value);
}

[[nodiscard]] inline double max_norm(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) include(largest, value);
  return largest;
}

[[nodiscard]] inline double dot(std::span<const double> a, std::span<const double> b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

/// y += factor · x
inline void add_multiple(double factor, std::span<const double> x, std::span<double> y) {
  for (std::size_t k = 0; k < x.size(); ++k) y[k] += factor * x[k];
}

}  // namespace railwatt::qp
