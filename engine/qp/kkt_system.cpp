#include "engine/qp/kkt_system.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace railwatt::qp {
namespace {

/// These are tried in turn, until the pivots have the right signs.
constexpr std::array regularisations{1e-10, 1e-8, 1e-6, 1e-4, 1e-2};
/// The system keeps this share of the regularisation, which bounds the steps where it is singular.
constexpr double kept_share = 1e-14;

constexpr int most_refinements = 15;
/// Refinement ends after two steps in a row that leave more than this share of the residual.
constexpr double slow_share = 0.9;

}  // namespace

KktSystem::KktSystem(const Problem& problem, KktMatrix& matrix)
    : problem_(problem),
      matrix_(matrix),
      shifts_(matrix.size()),
      weights_(matrix.size()),
      residual_(matrix.size()) {}

bool KktSystem::is_left_out(int k) const {
  return theta_[k] == (k < problem_.variables() ? engine::infinity : 0);
}

bool KktSystem::factorise(const std::vector<double>& theta, double dual_per_primal,
                          Budget& budget) {
  if (theta == theta_) return true;
  theta_ = theta;
  const int n = problem_.variables();
  for (const double regularisation : regularisations) {
    if (budget.expired()) break;
    matrix_.assign(problem_, [&](int i, int j, double entry) {
      return is_left_out(i) || is_left_out(j) ? 0 : entry;
    });
    for (int k = 0; k < matrix_.size(); ++k) {
      const double shift =
          k < n ? regularisation * dual_per_primal : -regularisation / dual_per_primal;
      matrix_.diagonal(k) += shift;
      if (!is_left_out(k)) matrix_.diagonal(k) += k < n ? theta[k] : -1 / theta[k];
      shifts_[k] = (1 - kept_share) * shift;
    }
    if (matrix_.factorise(problem_.rows(), budget)) return true;
  }
  theta_.clear();
  return false;
}

void KktSystem::solve(std::span<double> b, std::span<const double> allowed) {
  for (int k = 0; k < matrix_.size(); ++k) {
    if (is_left_out(k)) b[k] = 0;
    if (allowed.empty()) continue;
    weights_[k] = 1 / allowed[k];
    residual_[k] = weights_[k] * b[k];
  }
  matrix_.solve(b);
  if (allowed.empty()) return;
  weighted_product(b, product_);
  add_multiple(-1, product_, residual_);
  refine(b);
}

void KktSystem::weighted_product(std::span<const double> x, std::vector<double>& product) const {
  product.assign(x.size(), 0);
  matrix_.add_product(x, product);
  for (std::size_t k = 0; k < x.size(); ++k)
    product[k] = weights_[k] * (product[k] - shifts_[k] * x[k]);
}

/// The generalised conjugate residual method (Eisenstat, Elman and Schultz, 1983). Plain iterative
/// refinement crawls along each eigenvector whose eigenvalue is below the regularisation, and this
/// needs about one step for it.
void KktSystem::refine(std::span<double> solution) {
  double square = dot(residual_, residual_);
  int slow_steps = 0;
  for (int step = 0; step < most_refinements && slow_steps < 2 && max_norm(residual_) > 1; ++step) {
    if (step == std::ssize(directions_)) directions_.emplace_back();
    auto& [move, effect] = directions_[step];
    move.resize(solution.size());
    for (std::size_t k = 0; k < move.size(); ++k) move[k] = residual_[k] / weights_[k];
    matrix_.solve(move);
    weighted_product(move, effect);
    for (const Direction& earlier : std::span(directions_).first(step)) {
      const double overlap = dot(effect, earlier.effect);
      add_multiple(-overlap, earlier.effect, effect);
      add_multiple(-overlap, earlier.move, move);
    }
    const double scale = 1 / std::sqrt(dot(effect, effect));
    if (!std::isnormal(scale)) return;
    for (double& entry : move) entry *= scale;
    for (double& entry : effect) entry *= scale;

    const double length = dot(residual_, effect);
    add_multiple(length, move, solution);
    add_multiple(-length, effect, residual_);
    const double before = std::exchange(square, dot(residual_, residual_));
    slow_steps = square > slow_share * slow_share * before ? slow_steps + 1 : 0;
  }
}

}  // namespace railwatt::qp
