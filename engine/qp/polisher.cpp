#include "engine/qp/polisher.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "engine/qp/entries.hpp"

namespace railwatt::qp {
namespace {

// In units of the weight.
constexpr double first_gamma = 1e-2;
constexpr double smallest_gamma = 1e-9;
constexpr double first_sigma = 10;
constexpr double largest_sigma = 1e7;
/// The factor loses digits in proportion to σ/γ.
constexpr double widest_ratio = 1e13;

constexpr double gamma_change = 10;
constexpr double largest_sigma_change = 100;
/// A constraint's penalty rises unless a round cuts its violation to this share.
constexpr double enough_progress = 0.25;

/// A round also ends when the gradient has fallen to this share, or after this many steps.
constexpr double gradient_share = 1e-3;
constexpr int longest_round = 200;

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

Polisher::Polisher(const Problem& problem) : problem_(problem), system_(problem) {}

void Polisher::start(const Point& point, double error) {
  x_ = point.x;
  multipliers_ = point.y;
  multipliers_.insert(multipliers_.end(), point.z.begin(), point.z.end());
  weight_ = (1 + std::sqrt(dot(multipliers_, multipliers_) + dot(problem_.q, problem_.q))) /
            (1 + std::sqrt(dot(x_, x_)));
  const double boldness = 1 / std::sqrt(std::clamp(error, 1e-8, 1.0));
  gamma_ = weight_ * first_gamma / boldness;
  least_gamma_ = weight_ * smallest_gamma;
  penalties_.assign(multipliers_.size(), {.sigma = weight_ * first_sigma * boldness});
  violations_.assign(multipliers_.size(), 0);
  recentre();
}

Polisher::IterationInfo Polisher::step() {
  bool switched = false;
  const bool sound = descend(switched);
  if (!sound) least_gamma_ = gamma_ *= gamma_change;
  find_gradient();
  if (!sound) return gamma_ < weight_ ? IterationInfo::stepped : IterationInfo::failed;
  // A step that keeps the active set has reached the minimum.
  if (switched && max_norm(gradient_) > target_ && ++steps_ < longest_round)
    return IterationInfo::stepped;
  tighten();
  recentre();
  return IterationInfo::centred;
}

Point Polisher::point() const {
  const auto first_bound = multipliers_.begin() + problem_.rows();
  Point point{x_, {multipliers_.begin(), first_bound}, {first_bound, multipliers_.end()}};
  for (int j = 0; j < problem_.variables(); ++j) {
    if (point.z[j] > 0) point.x[j] = problem_.upper[j];
    if (point.z[j] < 0) point.x[j] = problem_.lower[j];
  }
  return point;
}

/// C x
std::vector<double> Polisher::constraint_values(const std::vector<double>& x) const {
  std::vector<double> values(problem_.rows());
  linalg::add_product(problem_.a, x, values);
  values.insert(values.end(), x.begin(), x.end());
  return values;
}

/// d'(P + γI) d
double Polisher::curvature(const std::vector<double>& direction) const {
  std::vector<double> product(direction.size());
  linalg::add_symmetric_product(problem_.p, direction, product);
  return std::max(dot(direction, product), 0.0) + gamma_ * dot(direction, direction);
}

/// Moves x to the minimum along the Newton direction, and tells whether that has switched a
/// constraint on or off. False, and no move, if rounding has ruined the direction.
bool Polisher::descend(bool& switched) {
  std::vector<double> stiffness(penalties_.size());
  std::ranges::transform(penalties_, stiffness.begin(),
                         [](const Penalty& p) { return p.active() ? p.sigma : 0; });
  if (!system_.factorise(gamma_, stiffness)) return false;
  std::vector<double> direction(x_.size());
  std::ranges::transform(gradient_, direction.begin(), std::negate());
  system_.solve(direction);

  const double slope = dot(gradient_, direction);
  if (slope >= 0) return slope == 0;
  const std::vector<double> rates = constraint_values(direction);
  const double length = line_minimum(slope, curvature(direction), penalties_, rates);
  if (!std::isfinite(length)) return false;
  for (std::size_t j = 0; j < x_.size(); ++j) x_[j] += length * direction[j];
  for (std::size_t i = 0; i < penalties_.size(); ++i) {
    penalties_[i].move(length * rates[i]);
    switched = switched || penalties_[i].active() != (stiffness[i] > 0);
  }
  return true;
}

void Polisher::find_gradient() {
  std::vector<double> pulls(penalties_.size());
  std::ranges::transform(penalties_, pulls.begin(), &Penalty::multiplier);
  gradient_ = problem_.q;
  linalg::add_symmetric_product(problem_.p, x_, gradient_);
  linalg::add_transposed_product(problem_.a, pulls, gradient_);
  for (int j = 0; j < problem_.variables(); ++j)
    gradient_[j] += pulls[problem_.rows() + j] + gamma_ * (x_[j] - centre_[j]);
}

/// Takes the round's multipliers, raises the penalties of the constraints that lag, and lowers γ.
void Polisher::tighten() {
  const std::vector<double> before = violations_;
  for (std::size_t i = 0; i < penalties_.size(); ++i) {
    violations_[i] = std::abs(penalties_[i].multiplier() - multipliers_[i]) / penalties_[i].sigma;
    multipliers_[i] = penalties_[i].multiplier();
  }
  const double worst = max_norm(violations_);
  gamma_ = std::max(gamma_ / gamma_change, least_gamma_);
  for (std::size_t i = 0; i < penalties_.size(); ++i) {
    double& sigma = penalties_[i].sigma;
    if (violations_[i] > enough_progress * before[i])
      sigma *= std::max(largest_sigma_change * violations_[i] / worst, 1.0);
    sigma = std::min(sigma, weight_ * largest_sigma);
    gamma_ = std::max(gamma_, sigma / widest_ratio);
  }
}

void Polisher::recentre() {
  const int m = problem_.rows();
  const std::vector<double> values = constraint_values(x_);
  for (int i = 0; i < std::ssize(penalties_); ++i) {
    const double lower = i < m ? problem_.row_lower[i] : problem_.lower[i - m];
    const double upper = i < m ? problem_.row_upper[i] : problem_.upper[i - m];
    Penalty& penalty = penalties_[i];
    penalty.above = multipliers_[i] + penalty.sigma * (values[i] - upper);
    penalty.below = multipliers_[i] + penalty.sigma * (values[i] - lower);
  }
  centre_ = x_;
  find_gradient();
  target_ = gradient_share * max_norm(gradient_);
  steps_ = 0;
}

}  // namespace railwatt::qp
