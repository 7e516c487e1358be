#include "engine/qp/evaluation.hpp"

#include <algorithm>
#include <cmath>

#include "engine/qp/entries.hpp"

namespace railwatt::qp {
namespace {

constexpr double least_unit = 1e-10;
/// Where iterates diverge, huge terms cancel and would hide any residual. So an equation's size is
/// at most this many times its constant and its unit.
constexpr double most_cancellation = 1e7;

/// Without curvature, the smallest cost matters if its variable can move far enough. So the unit of
/// such a gradient must not dwarf the cost.
double most_unit(const Problem& problem, int j) {
  constexpr double times_the_cost = 1e9;
  const bool linear = problem.p.starts[j] == problem.p.starts[j + 1];
  return linear && problem.q[j] != 0 ? times_the_cost * std::abs(problem.q[j]) : engine::infinity;
}

}  // namespace

void Evaluation::evaluate(const Problem& problem, std::span<const double> x,
                          std::span<const double> y) {
  const int n = problem.variables();
  values.assign(n + problem.rows(), 0);
  sizes.assign(values.size(), 0);
  const auto add = [&](int k, double term) {
    values[k] += term;
    sizes[k] += std::abs(term);
  };
  for_each_entry(problem.p, [&](int i, int j, int k) {
    add(i, problem.p.values[k] * x[j]);
    if (i != j) add(j, problem.p.values[k] * x[i]);
  });
  objective = problem.constant;
  objective_size = std::abs(objective);
  double largest_term = 0;
  for (int j = 0; j < n; ++j) {
    objective += x[j] * (values[j] / 2 + problem.q[j]);
    objective_size += std::abs(x[j]) * (sizes[j] / 2 + std::abs(problem.q[j]));
    const double net = std::abs(values[j]) + std::abs(problem.q[j]);
    double value = values[j] + problem.q[j];
    double size = sizes[j] + std::abs(problem.q[j]);
    largest_term = std::max(largest_term, size);
    for (int k = problem.a.starts[j]; k < problem.a.starts[j + 1]; ++k) {
      const int i = problem.a.indices[k];
      add(n + i, problem.a.values[k] * x[j]);
      value += problem.a.values[k] * y[i];
      size += std::abs(problem.a.values[k] * y[i]);
    }
    values[j] = value;
    sizes[j] = std::min(size, most_cancellation * (1 + net));
  }
  primal_unit = std::clamp(max_norm(x), least_unit, 1.0);
  dual_unit = std::clamp(largest_term, least_unit, 1.0);
  for (int j = 0; j < n; ++j) sizes[j] += std::min(dual_unit, most_unit(problem, j));
  for (int k = n; k < std::ssize(sizes); ++k)
    sizes[k] = std::min(sizes[k], most_cancellation * (1 + std::abs(values[k]))) + primal_unit;
}

/// A geometric mean, of at most 128 evenly spread variables.
double Evaluation::dual_per_primal(std::span<const double> x) const {
  double sum = 0;
  int count = 0;
  for (std::size_t j = 0; j < x.size(); j += 1 + x.size() / 128, ++count)
    sum += std::log(sizes[j] / (std::abs(x[j]) + primal_unit));
  return std::exp(sum / count);
}

}  // namespace railwatt::qp
