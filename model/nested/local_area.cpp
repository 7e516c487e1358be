#include "model/nested/local_area.hpp"

#include <algorithm>
#include <utility>

namespace railwatt::paper {

LocalArea::LocalArea(Program program, int area, double rho, const engine::Settings& settings,
                     Consensus& consensus)
    : program_(std::move(program)), area_(area), rho_(rho), solver_(program_.problem, settings) {
  for (int owner = 0; owner < std::ssize(program_.angles); ++owner) {
    if (!program_.angles[owner]) continue;
    const int copy = consensus.add_copy(owner);
    held_.push_back({copy, program_.angles[owner].first, consensus.length()});
  }
}

void LocalArea::solve(Consensus& consensus) {
  cost_ = program_.problem.q;
  for (const auto& [copy, first, count] : held_)
    consensus.add_pull(copy, std::span(cost_).subspan(first, count));
  solver_.update({.q = cost_});
  solution_ = &solver_.solve();
  for (const auto& [copy, first, count] : held_)
    std::copy_n(solution_->x.begin() + first, count, consensus.angle_of_copy(copy).begin());
}

double LocalArea::cost_eur() const {
  double cost = solution_->objective;
  for (const HeldCopy& held : held_) {
    for (int j = held.first; j < held.first + held.count; ++j) {
      const double angle = solution_->x[j];
      cost -= angle * (cost_[j] - program_.problem.q[j] + rho_ / 2 * angle);
    }
  }
  return cost;
}

double LocalArea::largest_violation() const {
  const qp::Problem& problem = program_.problem;
  std::vector<double> rows(problem.rows());
  linalg::add_product(problem.a, solution_->x, rows);
  double largest = 0;
  for (int i = 0; i < problem.rows(); ++i)
    largest = std::max({largest, problem.row_lower[i] - rows[i], rows[i] - problem.row_upper[i]});
  return largest;
}

/// At stage 0 one decision serves all scenarios, so only the sum of their multipliers is a price.
void LocalArea::write(const Grid& grid, const Fan& fan, Plan& plan) const {
  const Block balance = program_.balances[area_];
  const auto multiplier = [&](int t, int m) { return -solution_->y[balance(t, m)] / stage_hours; };
  double first_price = 0;
  for (int m = 0; m < fan.scenarios(); ++m) first_price += multiplier(0, m);
  for (int m = 0; m < fan.scenarios(); ++m) {
    for (int t = 0; t < fan.stages(); ++t) {
      for (const auto& [index, block] : program_.quantities)
        plan(index, t, m) = solution_->x[block(t, t == 0 ? 0 : m)];
      plan(grid.areas[area_], Area::price, t, m) =
          t == 0 ? first_price : multiplier(t, m) / fan.probabilities[m];
    }
  }
}

}  // namespace railwatt::paper
