#include "engine/qp/interior_point.hpp"

#include <algorithm>
#include <cmath>

#include "engine/qp/entries.hpp"

namespace railwatt::qp {
namespace {

using engine::infinity;

/// A step goes this share of the way to the nearest bound.
constexpr double step_share = 0.995;
/// Below this length of the predictor, its second-order term is too large to be trusted in full.
constexpr double trusted_length = 0.1;
constexpr int most_correctors = 2;
/// The Newton system may be missed by this share of the residuals that it is to remove,
constexpr double inexactness = 1e-2;
/// and always by this share of an equation's size.
constexpr double least_inexactness = 1e-13;
/// A residual of this share of an equation's size is a rounding error, which no step can remove.
constexpr double rounding_share = 5e-16;
/// The residuals and μ have made progress when they have all fallen to this share.
constexpr double progress_share = 0.8;
/// μ can fall for ever, but below this that is no progress.
constexpr double negligible_mu = 1e-40;

}  // namespace

InteriorPoint::InteriorPoint(const Problem& problem, KktSystem& system, double least_shift)
    : problem_(problem),
      system_(system),
      least_shift_(least_shift),
      fixed_theta_(problem.variables() + problem.rows()),
      point_{.x = std::vector<double>(problem.variables()),
             .y = std::vector<double>(problem.rows())},
      residuals_(fixed_theta_.size()),
      allowed_(fixed_theta_.size()),
      direction_(fixed_theta_.size()) {
  for (int k = 0; k < std::ssize(fixed_theta_); ++k) {
    const auto [lower, upper] = problem.bounds(k);
    if (lower == upper) {
      fixed_theta_[k] = infinity;
      continue;
    }
    if (lower > -infinity) sides_.push_back({.k = k, .sign = -1, .bound = lower});
    if (upper < infinity) sides_.push_back({.k = k, .sign = 1, .bound = upper});
  }
}

double InteriorPoint::value(int k) const {
  return k < problem_.variables() ? point_.x[k] : at_.values[k];
}

bool InteriorPoint::step(Budget& budget) {
  if (!started_) {
    started_ = start(budget);
    return started_;
  }
  if (!factorise(budget)) return false;
  for (Side& side : sides_) side.change = -side.s * side.lambda;
  find_direction();
  if (!sides_.empty()) correct_direction();
  move(balanced(longest_steps()));
  measure();
  return std::isfinite(mu_ + at_.objective);
}

/// Mehrotra's corrector aims at a lower μ the further the predictor gets, and makes up for the
/// predictor's second-order term.
void InteriorPoint::correct_direction() {
  const Lengths predicted = longest_steps();
  const double target = mu_ * std::pow(std::min(mu_after(predicted) / mu_, 1.0), 3);
  const double trust = std::min(predicted.shorter() / trusted_length, 1.0);
  for (Side& side : sides_) side.change += target - trust * side.ds * side.dlambda;
  find_direction();
  for (int k = 0; k < most_correctors; ++k) {
    if (!correct_centrality(target)) return;
  }
}

/// Minimises the objective plus half the squared distance of each bounded entry of (x, Ax) from its
/// feasible value nearest to zero, subject to the equalities.
bool InteriorPoint::start(Budget& budget) {
  constexpr double free_theta = 1e-4;
  const int n = problem_.variables();
  const auto anchor = [&](int k) {
    const auto [lower, upper] = problem_.bounds(k);
    return std::clamp(0.0, lower, upper);
  };
  theta_ = fixed_theta_;
  for (const Side& side : sides_) theta_[side.k] = 1;
  for (int j = 0; j < n; ++j) theta_[j] = std::max(theta_[j], free_theta);
  if (!system_.factorise(theta_, 1, budget)) return false;
  for (int j = 0; j < n; ++j) point_.x[j] = anchor(j);
  at_.evaluate(problem_, point_.x, point_.y);
  for (int k = 0; k < std::ssize(direction_); ++k)
    direction_[k] = (k < n ? 0 : anchor(k)) - at_.values[k];
  system_.solve(direction_, {});
  add_multiple(1, std::span(direction_).first(n), point_.x);
  add_multiple(1, std::span(direction_).subspan(n), point_.y);

  at_.evaluate(problem_, point_.x, point_.y);
  for (Side& side : sides_) {
    side.s = side.sign * (side.bound - value(side.k));
    side.lambda = side.sign * (value(side.k) - anchor(side.k));
  }
  centre_sides();
  measure();
  return true;
}

/// Mehrotra's two shifts make the slacks and multipliers positive and their products alike. A far
/// bound would dominate the second, so it counts as a near one and gets a smaller multiplier.
void InteriorPoint::centre_sides() {
  double primal_shift = least_shift_;
  double dual_shift = least_shift_;
  double far = 0;
  for (const Side& side : sides_) {
    primal_shift = std::max(primal_shift, -1.5 * side.s);
    dual_shift = std::max(dual_shift, -1.5 * side.lambda);
    include(far, value(side.k));
  }
  far = 10 * (far + primal_shift + 1);
  double products = 0;
  double slacks = 0;
  double multipliers = 0;
  for (Side& side : sides_) {
    side.s += primal_shift;
    side.lambda += dual_shift;
    products += std::min(side.s, far) * side.lambda;
    slacks += std::min(side.s, far);
    multipliers += side.lambda;
  }
  for (Side& side : sides_) {
    side.s += products / multipliers / 2;
    side.lambda = (side.lambda + products / slacks / 2) * std::min(far / side.s, 1.0);
  }
}

bool InteriorPoint::factorise(Budget& budget) {
  theta_ = fixed_theta_;
  for (const Side& side : sides_) theta_[side.k] += side.lambda / side.s;
  return system_.factorise(theta_, at_.dual_per_primal(point_.x), budget);
}

/// The multiplier of v_k changes by Θ_k dv_k + pull_k.
void InteriorPoint::find_direction() {
  const int n = problem_.variables();
  pulls_.assign(theta_.size(), 0);
  for (const Side& side : sides_)
    pulls_[side.k] += side.sign * (side.change + side.lambda * side.residual) / side.s;
  for (int k = 0; k < std::ssize(direction_); ++k)
    direction_[k] = -residuals_[k] - (k < n || pulls_[k] == 0 ? pulls_[k] : pulls_[k] / theta_[k]);
  system_.solve(direction_, allowed_);
  for (Side& side : sides_) {
    const int k = side.k;
    const double dv = k < n ? direction_[k] : (direction_[k] - pulls_[k]) / theta_[k];
    side.ds = -side.residual - side.sign * dv;
    side.dlambda = (side.change - side.lambda * side.ds) / side.s;
  }
}

InteriorPoint::Lengths InteriorPoint::longest_steps() const {
  double primal_rate = step_share;
  double dual_rate = step_share;
  for (const Side& side : sides_) {
    primal_rate = std::max(primal_rate, -side.ds / side.s);
    dual_rate = std::max(dual_rate, -side.dlambda / side.lambda);
  }
  return {step_share / primal_rate, step_share / dual_rate};
}

/// Gondzio's corrector (1996): if the step is short, it aims the products s λ of a longer one at a
/// band around the target. False, and the direction is kept, unless that lengthens the step.
bool InteriorPoint::correct_centrality(double target) {
  constexpr double long_enough = 0.5;
  constexpr double reach = 0.3;
  constexpr double band = 10;
  const Lengths before = longest_steps();
  if (before.shorter() >= long_enough) return false;
  kept_sides_ = sides_;
  kept_direction_ = direction_;
  const Lengths trial{std::min(before.primal + reach, 1.0), std::min(before.dual + reach, 1.0)};
  for (Side& side : sides_) {
    const double product = side.product_after(trial);
    const double wanted = std::clamp(product, target / band, target * band);
    side.change += std::max(wanted - product, -target * band);
  }
  find_direction();
  if (longest_steps().shorter() > 1.01 * before.shorter()) return true;
  sides_.swap(kept_sides_);
  direction_.swap(kept_direction_);
  return false;
}

/// Unequal lengths add their difference times P dx to the dual residual. They are kept only if that
/// leaves it no larger than the shorter length for both would.
InteriorPoint::Lengths InteriorPoint::balanced(Lengths lengths) const {
  if (problem_.p.nonzeros() == 0 || lengths.primal == lengths.dual) return lengths;
  const int n = problem_.variables();
  std::vector<double> p_dx(n);
  linalg::add_symmetric_product(problem_.p, direction_, p_dx);
  const double shorter = lengths.shorter();
  double unequal = 0;
  double equal = 0;
  for (int j = 0; j < n; ++j) {
    if (fixed_theta_[j] > 0) continue;
    include(unequal,
            (1 - lengths.dual) * residuals_[j] + (lengths.primal - lengths.dual) * p_dx[j]);
    include(equal, (1 - shorter) * residuals_[j]);
  }
  return unequal <= equal ? lengths : Lengths{shorter, shorter};
}

double InteriorPoint::mu_after(Lengths lengths) const {
  double sum = 0;
  for (const Side& side : sides_) sum += side.product_after(lengths);
  return sides_.empty() ? 0 : sum / static_cast<double>(sides_.size());
}

void InteriorPoint::move(Lengths lengths) {
  const int n = problem_.variables();
  add_multiple(lengths.primal, std::span(direction_).first(n), point_.x);
  add_multiple(lengths.dual, std::span(direction_).subspan(n), point_.y);
  for (Side& side : sides_) {
    side.s += lengths.primal * side.ds;
    side.lambda += lengths.dual * side.dlambda;
  }
}

/// Evaluates a new iterate.
void InteriorPoint::measure() {
  const int n = problem_.variables();
  for (const Side& side : sides_) {
    if (side.k >= n) point_.y[side.k - n] = 0;
  }
  for (const Side& side : sides_) {
    if (side.k >= n) point_.y[side.k - n] += side.sign * side.lambda;
  }
  at_.evaluate(problem_, point_.x, point_.y);
  mu_ = mu_after({0, 0});
  find_residuals();
  set_allowed_errors();
  note_progress();
}

void InteriorPoint::find_residuals() {
  const int n = problem_.variables();
  const auto drop_rounding = [](double& residual, double size) {
    if (std::abs(residual) < rounding_share * size) residual = 0;
  };
  for (int k = 0; k < std::ssize(residuals_); ++k) {
    const bool fixed = fixed_theta_[k] > 0;
    if (k < n) residuals_[k] = fixed ? 0 : at_.values[k];
    if (k >= n) residuals_[k] = fixed ? at_.values[k] - problem_.row_lower[k - n] : 0;
  }
  for (Side& side : sides_) {
    if (side.k < n) residuals_[side.k] += side.sign * side.lambda;
    side.residual = side.sign * (value(side.k) - side.bound) + side.s;
    drop_rounding(side.residual, side.s + (side.k < n ? std::abs(side.bound) : at_.sizes[side.k]));
  }
  for (int k = 0; k < std::ssize(residuals_); ++k) drop_rounding(residuals_[k], at_.sizes[k]);
}

void InteriorPoint::set_allowed_errors() {
  const int n = problem_.variables();
  double primal = 0;  // the largest relative residuals
  double dual = 0;
  for (int k = 0; k < std::ssize(residuals_); ++k)
    include(k < n ? dual : primal, residuals_[k] / at_.sizes[k]);
  for (const Side& side : sides_) {
    if (side.k >= n) include(primal, side.residual / (at_.sizes[side.k] + side.s));
  }
  for (int k = 0; k < std::ssize(allowed_); ++k)
    allowed_[k] = at_.sizes[k] * std::max(inexactness * (k < n ? dual : primal), least_inexactness);
  for (const Side& side : sides_) {
    if (side.k >= n) allowed_[side.k] += 2 * rounding_share * side.s;
  }
}

void InteriorPoint::note_progress() {
  const int n = problem_.variables();
  double primal = max_norm(std::span(residuals_).subspan(n));
  for (const Side& side : sides_) include(primal, side.residual);
  const double dual = max_norm(std::span(residuals_).first(n));
  if (!started_) {
    first_primal_ = primal + at_.primal_unit;
    first_dual_ = dual + at_.dual_unit;
    first_mu_ = sides_.empty() ? 1 : mu_;
  }
  const double merit = std::max(
      {primal / first_primal_, dual / first_dual_, std::max(mu_, negligible_mu) / first_mu_});
  ++idle_steps_;
  if (merit < progress_share * least_merit_) {
    least_merit_ = merit;
    idle_steps_ = 0;
  }
}

/// Near an optimum, a step shrinks the slack of an active side by a greater share than its
/// multiplier (Tapia's indicators), whatever their units.
std::vector<int> InteriorPoint::active_set() const {
  std::vector<int> active(fixed_theta_.size());
  for (const Side& side : sides_) {
    if (side.ds / side.s < side.dlambda / side.lambda) active[side.k] = side.sign > 0 ? 1 : -1;
  }
  return active;
}

}  // namespace railwatt::qp
