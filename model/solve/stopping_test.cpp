#include "model/solve/stopping_test.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt {
namespace {

/// Near the optimum the gap falls with the square of the distance, but the cost without its
/// regularisation only with the distance itself.
constexpr double regularised_share = 0.01;

constexpr double usual_price = 100;  ///< EUR/MWh

/// Residuals are not why a plan costs less than the objective once they are below this share of
/// the accuracy, and of the energy that the allowed error in the cost would buy.
constexpr double negligible_rows = 1e-3;

/// Tighter tolerances are beyond single precision.
constexpr double least_single_tolerance = 1e-5;

/// The gap is evaluated when a guess at it, times this, would do,
constexpr double optimism = 0.3;
/// and in any case once the iterations have grown by this factor.
constexpr double longest_wait = 1.5;

/// In the first iterations the rows can be close by chance while the prices still swing. The bound
/// does not show that, since it comes from repaired prices.
constexpr int swinging_iterations = 64;

}  // namespace

StoppingTest::StoppingTest(engine::AdmmSolver& admm, const SolverOptions& options, double row_share,
                           bool regularised)
    : admm_(admm),
      regularised_(regularised),
      tolerance_((regularised ? regularised_share : 1) * options.settings.tolerance),
      accuracy_(margin * options.accuracy()),
      row_accuracy_(row_share * accuracy_),
      end_game_(admm, options.settings.restarts && options.settings.adaptive_rho, accuracy_,
                tolerance_) {
  if (tolerance_ >= least_single_tolerance) admm.allow_single_precision(row_accuracy_);
}

bool StoppingTest::accepts(const engine::IterationInfo& info,
                           engine::FunctionRef<Inspection()> inspect) {
  const bool swings = prices_still_swing(info);
  if (swings && info.iterations < swinging_iterations) return false;
  const bool evaluated = is_worth_evaluating(info);
  if (evaluated) evaluate(info);
  const bool too_dear = evaluated && !(gap_ <= margin * tolerance_);
  const bool passes = evaluated && !too_dear && !swings && primal_.residual <= row_accuracy_;
  if (passes && passes_inspection(inspect)) return true;

  if (end_game_.is_on()) {
    end_game_.proceed(info, too_dear);
  } else if (evaluated && end_game_.is_due(info, dual_gap_)) {
    end_game_.begin(info.iterations);
  }
  return false;
}

/// The residuals are valued at the prices, so one that is still climbing understates what they
/// save. The end game has set its prices aside, and does not move them.
bool StoppingTest::prices_still_swing(const engine::IterationInfo& info) const {
  return !info.at_limit && !end_game_.is_on() &&
         info.dual_residual > tolerance_ * std::max(info.largest_price, usual_price);
}

/// An evaluation costs several iterations. In between, the gap falls about as the residuals do.
bool StoppingTest::is_worth_evaluating(const engine::IterationInfo& info) const {
  if (info.at_limit || info.primal_residual <= row_accuracy_) return true;
  if (info.iterations >= longest_wait * bounded_.iterations) {
    return end_game_.is_due(info, 0);
  }
  const double decay =
      std::min(info.residual / bounded_.residual, info.dual_residual / bounded_.dual_residual);
  return end_game_.is_due(info, optimism * decay * dual_gap_);
}

void StoppingTest::evaluate(const engine::IterationInfo& info) {
  primal_ = admm_.primal_value();
  const double scale_eur = std::max(std::abs(primal_.objective), 1.0);
  if (!end_game_.is_on() || bounded_.iterations == 0) {
    const double bound_eur = admm_.lower_bound();
    lower_bound_eur_ = std::max(lower_bound_eur_, bound_eur);
    dual_gap_ = (primal_.objective + primal_.residual_worth - bound_eur) / scale_eur;
    bounded_ = info;
  }
  gap_ =
      std::max(primal_.objective - lower_bound_eur_, std::abs(primal_.residual_worth)) / scale_eur;
}

/// The plan's flow equations and cost are not quite the problem's rows and objective.
bool StoppingTest::passes_inspection(engine::FunctionRef<Inspection()> inspect) {
  const auto [misfit_mw, cost_eur] = inspect();
  const double excess_eur = std::max(cost_eur, primal_.objective) - lower_bound_eur_;
  const double allowed_eur = margin * tolerance_ * std::max(std::abs(cost_eur), 1.0);
  const double shortfall_eur = primal_.objective + primal_.residual_worth - cost_eur;
  const double negligible = negligible_rows * std::min(accuracy_, allowed_eur / usual_price);
  const bool rows_may_save = !regularised_ && primal_.residual > negligible;
  const bool too_cheap = rows_may_save && shortfall_eur > allowed_eur;
  if (misfit_mw <= accuracy_ && excess_eur <= allowed_eur && !too_cheap) return true;
  row_accuracy_ = std::min(row_accuracy_, 0.8 * primal_.residual);
  return false;
}

/// Without any bound, the gap is reported as the whole cost.
void StoppingTest::report(const engine::IterationInfo& info, Outcome& outcome) const {
  outcome.primal_residual = info.primal_residual;
  outcome.dual_residual = info.dual_residual;
  outcome.gap = std::isfinite(gap_) ? gap_ : 1;
}

}  // namespace railwatt
