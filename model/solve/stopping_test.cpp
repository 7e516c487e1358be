#include "model/solve/stopping_test.hpp"

namespace railwatt {
namespace {

/// Stiffening multiplies the prices' error by about this much as well.
constexpr double stiffness = 10;
/// It begins when the rows are within this many times their accuracy,
constexpr double ripe_rows = 20;
/// and the gap within this share of the tolerance.
constexpr double ripe_gap = 0.3;

/// Near the optimum the gap falls with the square of the distance, but the cost without its
/// regularisation only with the distance itself.
constexpr double regularised_share = 0.01;

}  // namespace

StoppingTest::StoppingTest(engine::AdmmSolver& admm, const SolverOptions& options, double row_share,
                           bool regularised)
    : admm_(admm),
      tolerance_((regularised ? regularised_share : 1) * options.settings.tolerance),
      accuracy_(margin * options.accuracy()),
      row_accuracy_(row_share * accuracy_),
      phase_(options.settings.restarts && options.settings.adaptive_rho ? Phase::optimising
                                                                        : Phase::loosened) {}

bool StoppingTest::accepts(const engine::IterationInfo& progress,
                           engine::FunctionRef<Inspection()> inspect) {
  if (phase_ == Phase::stiff && progress.iterations >= stiff_until_) {
    phase_ = Phase::loosened;  // it has not paid off
    admm_.scale_rho(1);
  }
  const double worth_a_look =
      phase_ == Phase::optimising ? ripe_rows * row_accuracy_ : row_accuracy_;
  if (progress.primal_residual > worth_a_look && !progress.at_limit) return false;

  const auto [objective_eur, gap_eur] = admm_.duality_gap();
  const double scale_eur = std::max(std::abs(objective_eur), 1.0);
  lower_bound_eur_ = std::max(lower_bound_eur_, objective_eur + progress.residual_worth - gap_eur);
  gap_ = std::max(objective_eur - lower_bound_eur_, std::abs(progress.residual_worth)) / scale_eur;

  if (progress.primal_residual > row_accuracy_) {
    if (phase_ == Phase::optimising && gap_eur <= ripe_gap * tolerance_ * scale_eur) {
      phase_ = Phase::stiff;
      stiff_until_ = 3 * progress.iterations + 100;
      admm_.scale_rho(stiffness);
    }
    return false;
  }
  if (!(gap_ <= margin * tolerance_)) return false;

  const auto [misfit_mw, cost_eur] = inspect();
  const double excess_eur = std::max(cost_eur, objective_eur) - lower_bound_eur_;
  const double allowed_eur = margin * tolerance_ * std::max(std::abs(cost_eur), 1.0);
  if (misfit_mw <= accuracy_ && excess_eur <= allowed_eur) return true;
  row_accuracy_ = std::min(row_accuracy_, 0.8 * progress.primal_residual);
  return false;
}

void StoppingTest::report(const engine::IterationInfo& progress, Outcome& outcome) const {
  outcome.primal_residual = progress.primal_residual;
  outcome.dual_residual = progress.dual_residual;
  outcome.gap = gap_;
}

}  // namespace railwatt
