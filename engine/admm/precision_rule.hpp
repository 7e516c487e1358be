#pragma once

#include <limits>

#include "engine/admm/admm_solver.hpp"

namespace railwatt::engine {

/// When a run must leave single precision: its values are too large to resolve the accuracy that
/// the rows need, or the rounding of its prices has become a good part of the rows' residual, or
/// the residuals have stopped falling, which rounding may also have caused.
class PrecisionRule {
 public:
  explicit PrecisionRule(double row_accuracy = 0) : row_accuracy_(row_accuracy) {}

  [[nodiscard]] bool allows_single() const { return row_accuracy_ > 0; }

  /// To be called at every test of one run. A price moves a column by itself over the column's rho.
  [[nodiscard]] bool needs_double(const IterationInfo& info, double largest_value,
                                  double least_rho) {
    if (info.primal_residual * info.dual_residual < least_residuals_ / 4) {
      least_residuals_ = info.primal_residual * info.dual_residual;
      last_progress_ = info.iterations;
    }
    const double jitter = epsilon * info.largest_price / least_rho;
    return roundings_in_a_row * epsilon * largest_value > row_accuracy_ ||
           (jitter > row_accuracy_ && info.primal_residual < steps_of_drift * jitter) ||
           info.iterations > patience + 2 * last_progress_;
  }

 private:
  static constexpr double epsilon = std::numeric_limits<float>::epsilon();
  static constexpr double roundings_in_a_row = 8;
  static constexpr double steps_of_drift = 20;
  static constexpr int patience = 200;

  double row_accuracy_;
  double least_residuals_ = infinity;
  int last_progress_ = 0;
};

}  // namespace railwatt::engine
