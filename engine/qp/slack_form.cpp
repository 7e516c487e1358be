#include "engine/qp/slack_form.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace railwatt::qp {
namespace {

engine::Problem with_slacks(const Problem& problem) {
  linalg::SparseMatrix a = problem.a;
  linalg::SparseMatrix p = problem.p;
  for (int i = 0; i < problem.rows(); ++i) {
    a.indices.push_back(i);
    a.values.push_back(-1);
    a.starts.push_back(a.nonzeros() + 1);
    p.starts.push_back(p.nonzeros());
  }
  p.rows = p.columns = a.columns += problem.rows();
  engine::Problem form;
  form.blocks.emplace_back(std::move(a), form.layout).p = std::move(p);
  return form;
}

/// A fixed column is known to be active and a free one never is, so they start far apart.
double first_weight(double lower, double upper) {
  if (lower == upper) return 1e3;
  return std::isinf(lower) && std::isinf(upper) ? 1e-3 : 1;
}

}  // namespace

SlackForm::SlackForm(const Problem& problem)
    : problem_(problem), form_(with_slacks(problem)), admm_(form_, 1) {}

void SlackForm::load(const Point& start) {
  engine::Block& block = form_.blocks[0];
  engine::Iterate& iterate = admm_.iterate(0);
  const auto set = [&](int column, double lower, double upper, double value, double multiplier) {
    block.lower(column) = lower;
    block.upper(column) = upper;
    block.columns[column].rho = first_weight(lower, upper);
    iterate.z(column) = std::clamp(value, lower, upper);
    iterate.multipliers(column) = multiplier;
  };
  const int n = problem_.variables();
  for (int j = 0; j < n; ++j) {
    block.costs.pieces[j].slope = problem_.q[j];
    set(j, problem_.lower[j], problem_.upper[j], start.x[j], problem_.q[j] + start.z[j]);
  }
  std::vector<double> ax(problem_.rows());
  linalg::add_product(problem_.a, start.x, ax);
  for (int i = 0; i < problem_.rows(); ++i)
    set(n + i, problem_.row_lower[i], problem_.row_upper[i], ax[i], start.y[i]);
}

/// A slack's multiplier tends to its row's, and unlike that is exactly zero off the bounds.
Point SlackForm::point() const {
  const engine::Iterate& iterate = admm_.iterate(0);
  const int n = problem_.variables();
  Point point{.x = std::vector<double>(n), .y = std::vector<double>(problem_.rows())};
  for (int j = 0; j < n; ++j) point.x[j] = iterate.z(j);
  for (int i = 0; i < problem_.rows(); ++i) point.y[i] = iterate.multipliers(n + i);
  return point;
}

}  // namespace railwatt::qp
