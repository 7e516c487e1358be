#include "model/solve/end_game.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt {
namespace {

/// The first attempt begins when the rows, in the norm that rho weights, are within this many times
/// their accuracy. The cost would allow it much earlier, but the prices improve no further.
constexpr double first_due_residual = 14;
/// The prices' gap must also be within this share of the tolerance.
constexpr double first_due_gap = 0.5;
/// Both shrink by this factor after each attempt that fails.
constexpr double caution = 0.3;
constexpr int most_attempts = 4;

constexpr double rho_growth = 50;  ///< at the beginning, and at each restart
constexpr double largest_rho_scale = 2e4;

/// An attempt may take this many iterations, and as many as came before it.
constexpr int least_length = 60;

}  // namespace

EndGame::EndGame(engine::AdmmSolver& admm, bool allowed, double accuracy, double tolerance)
    : admm_(admm),
      attempts_left_(allowed ? most_attempts : 0),
      due_residual_(first_due_residual * accuracy),
      due_gap_(first_due_gap * tolerance) {}

bool EndGame::is_due(const engine::IterationInfo& info, double dual_gap) const {
  const double weighted_residual = std::sqrt(info.rho) * info.primal_residual;
  return !is_on() && attempts_left_ > 0 && weighted_residual <= due_residual_ &&
         dual_gap <= due_gap_;
}

/// A run that begins with the end game has little to close, and starts one step further.
void EndGame::begin(int iterations) {
  if (attempts_left_ == 0) return;
  --attempts_left_;
  last_iteration_ = least_length + 2 * iterations;
  scale_rho(iterations > 0 ? rho_growth : rho_growth * rho_growth);
}

void EndGame::proceed(const engine::IterationInfo& info, bool too_dear) {
  if (too_dear || info.iterations >= last_iteration_) {
    due_residual_ *= caution;
    due_gap_ *= caution;
    scale_rho(1);
  } else if (info.restarts) {
    scale_rho(std::min(rho_growth * rho_scale_, largest_rho_scale));
  }
}

void EndGame::scale_rho(double factor) {
  rho_scale_ = factor;
  admm_.scale_rho(factor);
}

}  // namespace railwatt
