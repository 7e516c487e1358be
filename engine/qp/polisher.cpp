#include "engine/qp/polisher.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/qp/optimality.hpp"

namespace railwatt::qp {
namespace {

constexpr double polishing_accuracy = feasibility_tolerance / 100;

int sign_of(double value) {
  return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0);
}

}  // namespace

Polisher::Polisher(const Problem& problem, KktSystem& system, Point start, std::vector<int> active)
    : problem_(problem), system_(system), point_(std::move(start)), active_(std::move(active)) {}

bool Polisher::step(Budget& budget) {
  if (std::exchange(stepped_, true)) revise_active_set();
  const int n = problem_.variables();
  const int size = static_cast<int>(active_.size());
  std::vector<double> theta(size);
  for (int k = 0; k < size; ++k) {
    const engine::Bounds bounds = problem_.bounds(k);
    if (bounds.lower == bounds.upper) active_[k] = 1;
    if (active_[k] != 0) theta[k] = engine::infinity;
    if (k < n && active_[k] != 0) point_.x[k] = held_bound(active_[k], bounds);
    if (k >= n && active_[k] == 0) point_.y[k - n] = 0;
  }
  at_.evaluate(problem_, point_.x, point_.y);
  if (!system_.factorise(theta, at_.dual_per_primal(point_.x), budget)) return false;

  std::vector<double> direction(size);
  std::vector<double> allowed(size);
  for (int k = 0; k < size; ++k) {
    direction[k] = (k < n ? 0 : held_bound(active_[k], problem_.bounds(k))) - at_.values[k];
    allowed[k] = polishing_accuracy * at_.sizes[k];
  }
  system_.solve(direction, allowed);
  add_multiple(1, std::span(direction).first(n), point_.x);
  add_multiple(1, std::span(direction).subspan(n), point_.y);
  return true;
}

void Polisher::revise_active_set() {
  const int n = problem_.variables();
  at_.evaluate(problem_, point_.x, point_.y);
  for (int k = 0; k < std::ssize(active_); ++k) {
    if (active_[k] == 0) {
      const auto [lower, upper] = problem_.bounds(k);
      const double value = k < n ? point_.x[k] : at_.values[k];
      const double violation = value - std::clamp(value, lower, upper);
      if (std::abs(violation) > polishing_accuracy * (k < n ? at_.primal_unit : at_.sizes[k]))
        active_[k] = sign_of(violation);
    } else {
      const double multiplier = k < n ? -at_.values[k] : point_.y[k - n];
      if (active_[k] * multiplier < -polishing_accuracy * (k < n ? at_.sizes[k] : at_.dual_unit))
        active_[k] = 0;
    }
  }
}

std::vector<int> active_set_of(const Problem& problem, const Point& point) {
  const int n = problem.variables();
  std::vector<int> active(n + problem.rows());
  for (int j = 0; j < n; ++j) {
    if (point.x[j] <= problem.lower[j]) active[j] = -1;
    if (point.x[j] >= problem.upper[j]) active[j] = 1;
  }
  for (int i = 0; i < problem.rows(); ++i)
    active[n + i] = sign_of(admissible(point.y[i], problem.bounds(n + i)));
  return active;
}

}  // namespace railwatt::qp
