#include "model/nested/local_area.hpp"

#include <algorithm>
#include <utility>

#include "model/solve/outputs.hpp"

namespace railwatt::paper {

LocalArea::LocalArea(LocalProgram program, double rho, const engine::Settings& settings,
                     Consensus& consensus)
    : program_(std::move(program)), rho_(rho), solver_(program_.problem, settings) {
  for (int owner = 0; owner < std::ssize(program_.angles); ++owner) {
    if (program_.angles[owner] < 0) continue;
    const int copy = consensus.add_copy(owner);
    held_.push_back({copy, program_.angles[owner], consensus.length()});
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

void LocalArea::write(const StepData& step, Plan& plan) const {
  for (int quantity = 0; quantity < std::ssize(program_.outputs); ++quantity) {
    const Output& output = program_.outputs[quantity];
    const auto distance = [&](int t, int m) {
      const QpColumns& columns = program_.columns[output.variables.first];
      const auto x = [&](int first) {
        return solution_->x[first + columns.offset(t, t > 0 ? m : 0)];
      };
      const double value =
          columns.whole >= 0 ? x(columns.whole) : x(columns.above) - x(columns.below);
      return value - output.variables.origin(step.at(t, m));
    };
    const auto price = [&](int t, int m) {
      const int row = program_.kept_rows[output.priced.first + m * plan.stages + t];
      return -solution_->y[row] / (stage_hours * step.fan.probabilities[m]);
    };
    if (output.variables) write_variables(step, output, quantity, distance, plan);
    if (output.priced.first >= 0) write_prices(step, output, quantity, price, plan);
  }
}

}  // namespace railwatt::paper
