#include "engine/qp/scaling.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "engine/qp/entries.hpp"

namespace railwatt::qp {
namespace {

constexpr int passes = 10;
constexpr double largest_factor = 1e12;

void multiply(std::vector<double>& values, const std::vector<double>& factors) {
  std::transform(values.begin(), values.end(), factors.begin(), values.begin(), std::multiplies());
}

void divide(std::vector<double>& values, const std::vector<double>& factors) {
  std::transform(values.begin(), values.end(), factors.begin(), values.begin(), std::divides());
}

/// Divides each factor by the root of its row's or column's size, unless that is empty.
void shrink(std::vector<double>& factors, const std::vector<double>& sizes) {
  for (std::size_t k = 0; k < factors.size(); ++k) {
    if (sizes[k] > 0)
      factors[k] = std::clamp(factors[k] / std::sqrt(sizes[k]), 1 / largest_factor, largest_factor);
  }
}

}  // namespace

Scaling::Scaling(const Problem& problem)
    : columns_(problem.variables(), 1), rows_(problem.rows(), 1) {
  for (int pass = 0; pass < passes; ++pass) balance(problem);
  for (auto* factors : {&columns_, &rows_}) {
    for (double& factor : *factors) factor = std::exp2(std::round(std::log2(factor)));
  }
}

/// A pass of Ruiz's method, which brings the largest entry in each row of [P A'; A 0] towards 1.
void Scaling::balance(const Problem& problem) {
  std::vector<double> column_sizes(columns_.size());
  std::vector<double> row_sizes(rows_.size());
  for_each_entry(problem.p, [&](int i, int j, int k) {
    const double entry = problem.p.values[k] * columns_[i] * columns_[j];
    include(column_sizes[i], entry);
    include(column_sizes[j], entry);
  });
  for_each_entry(problem.a, [&](int i, int j, int k) {
    const double entry = problem.a.values[k] * rows_[i] * columns_[j];
    include(row_sizes[i], entry);
    include(column_sizes[j], entry);
  });
  shrink(rows_, row_sizes);
  shrink(columns_, column_sizes);
}

Problem Scaling::scaled(Problem problem) const {
  for_each_entry(problem.p,
                 [&](int i, int j, int k) { problem.p.values[k] *= columns_[i] * columns_[j]; });
  for_each_entry(problem.a,
                 [&](int i, int j, int k) { problem.a.values[k] *= rows_[i] * columns_[j]; });
  scale_vectors(problem, problem);
  return problem;
}

void Scaling::scale_vectors(const Problem& problem, Problem& scaled) const {
  multiply(scaled.q = problem.q, columns_);
  multiply(scaled.row_lower = problem.row_lower, rows_);
  multiply(scaled.row_upper = problem.row_upper, rows_);
  divide(scaled.lower = problem.lower, columns_);
  divide(scaled.upper = problem.upper, columns_);
}

Point Scaling::scaled(Point point) const {
  divide(point.x, columns_);
  divide(point.y, rows_);
  multiply(point.z, columns_);
  return point;
}

Point Scaling::unscaled(Point point) const {
  multiply(point.x, columns_);
  multiply(point.y, rows_);
  divide(point.z, columns_);
  return point;
}

}  // namespace railwatt::qp
