#pragma once

#include <limits>

#include "engine/bounds.hpp"

namespace railwatt::engine {

/// When a run must leave single precision: its values are too large to resolve the accuracy that
/// the rows need, or the residuals have stopped falling, which rounding may have caused.
class PrecisionRule {
 public:
  explicit PrecisionRule(double row_accuracy = 0) : row_accuracy_(row_accuracy) {}

  [[nodiscard]] bool allows_single() const { return row_accuracy_ > 0; }

  /// To be called at every test of one run, with the product of the primal and dual residuals.
  [[nodiscard]] bool needs_double(double largest_value, double residuals, int iterations) {
    if (residuals < least_residuals_ / 4) {
      least_residuals_ = residuals;
      last_progress_ = iterations;
    }
    return rounding_in_a_row * largest_value > row_accuracy_ ||
           iterations > patience + 2 * last_progress_;
  }

 private:
  static constexpr double rounding_in_a_row = 8 * std::numeric_limits<float>::epsilon();
  static constexpr int patience = 200;

  double row_accuracy_;
  double least_residuals_ = infinity;
  int last_progress_ = 0;
};

}  // namespace railwatt::engine
