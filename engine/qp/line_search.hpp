#pragma once

#include <algorithm>
#include <span>

namespace railwatt::qp {

/// The term  σ/2 dist²(c + ȳ/σ, [l, u])  of a constraint with value c. It keeps  ȳ + σ (c − bound)
/// for both bounds and moves them with c, because forming them anew would multiply the rounding
/// of c by σ.
struct Penalty {
  double sigma = 0;
  double above = 0;  ///< for the upper bound
  double below = 0;  ///< for the lower bound

  [[nodiscard]] bool active() const { return above >= 0 || below <= 0; }
  /// The term's derivative.
  [[nodiscard]] double multiplier() const { return std::max(above, 0.0) + std::min(below, 0.0); }

  void move(double distance) {
    above += sigma * distance;
    below += sigma * distance;
  }
};

/// The exact minimum along a line of a quadratic with `curvature` > 0 plus the penalties, whose
/// constraints move at `rates`. `slope` < 0 is the derivative of the whole sum at the start.
[[nodiscard]] double line_minimum(double slope, double curvature,
                                  std::span<const Penalty> penalties,
                                  std::span<const double> rates);

}  // namespace railwatt::qp
