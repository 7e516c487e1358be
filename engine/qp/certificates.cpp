#include "engine/qp/certificates.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/qp/entries.hpp"
#include "engine/qp/optimality.hpp"

namespace railwatt::qp {
namespace {

using engine::infinity;

/// What a proof must make zero may be this share of its terms,
constexpr double zero_share = 1e-13;
/// and what it must make negative has to be at least this share.
constexpr double negative_share = 1e-10;
/// A candidate is tried with its entries below each of these shares of its largest set to zero.
constexpr std::array noise_shares{1e-14, 1e-10, 1e-6};

struct Sum {
  double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
  [[nodiscard]] bool is_zero() const { return std::abs(value) <= zero_share * size; }
  [[nodiscard]] bool is_negative() const { return value < -negative_share * size; }
};

std::vector<double> without_noise(std::vector<double> values, double share) {
  const double least = share * max_norm(values);
  std::ranges::replace_if(values, [&](double value) { return std::abs(value) < least; }, 0);
  return values;
}

/// Sets z to −A'y where the bounds allow that.
bool proves_infeasibility(const Problem& problem, Point& proof) {
  const int n = problem.variables();
  Sum support;
  for (int i = 0; i < problem.rows(); ++i)
    support.add(proof.y[i] * held_bound(proof.y[i], problem.bounds(n + i)));
  std::vector<Sum> columns(n);
  for_each_entry(problem.a,
                 [&](int i, int j, int k) { columns[j].add(problem.a.values[k] * proof.y[i]); });
  proof.z.assign(n, 0);
  for (int j = 0; j < n; ++j) {
    if (columns[j].is_zero()) continue;
    proof.z[j] = -columns[j].value;
    support.add(proof.z[j] * held_bound(proof.z[j], problem.bounds(j)));
  }
  return support.is_negative();  // not if a held bound is infinite
}

bool is_descent_ray(const Problem& ray_problem, const std::vector<double>& x) {
  std::vector<Sum> rows(ray_problem.rows());
  for_each_entry(ray_problem.a,
                 [&](int i, int j, int k) { rows[i].add(ray_problem.a.values[k] * x[j]); });
  for (int i = 0; i < ray_problem.rows(); ++i) {
    const double move = rows[i].value;
    if (!rows[i].is_zero() && (move < ray_problem.row_lower[i] || move > ray_problem.row_upper[i]))
      return false;
  }
  Sum slope;
  for (std::size_t j = 0; j < x.size(); ++j) slope.add(ray_problem.q[j] * x[j]);
  return slope.is_negative();
}

}  // namespace

Problem least_violation_problem(const Problem& problem) {
  Problem elastic = without_objective(problem);
  const auto add_violation = [&](int row, double sign) {
    elastic.a.indices.push_back(row);
    elastic.a.values.push_back(sign);
    elastic.a.starts.push_back(elastic.a.nonzeros() + 1);
    elastic.q.push_back(1);
    elastic.lower.push_back(0);
    elastic.upper.push_back(infinity);
  };
  for (int i = 0; i < problem.rows(); ++i) {
    if (problem.row_lower[i] > -infinity) add_violation(i, 1);
    if (problem.row_upper[i] < infinity) add_violation(i, -1);
  }
  elastic.a.columns = elastic.variables();
  elastic.p = linalg::compress(elastic.variables(), elastic.variables(), {});
  return elastic;
}

std::optional<Point> infeasibility_proof(const Problem& problem, const std::vector<double>& y) {
  for (const double share : noise_shares) {
    Point proof{.y = without_noise(y, share)};
    if (proves_infeasibility(problem, proof)) return proof;
  }
  return std::nullopt;
}

Problem steepest_ray_problem(const Problem& problem) {
  const int n = problem.variables();
  const int m = problem.rows();
  std::vector<linalg::Triplet> rows;  // [A; P]
  for_each_entry(problem.a,
                 [&](int i, int j, int k) { rows.push_back({i, j, problem.a.values[k]}); });
  for_each_entry(problem.p, [&](int i, int j, int k) {
    rows.push_back({m + i, j, problem.p.values[k]});
    if (i != j) rows.push_back({m + j, i, problem.p.values[k]});
  });
  Problem cone{
      .p = linalg::compress(n, n, {}), .q = problem.q, .a = linalg::compress(m + n, n, rows)};
  for (int j = 0; j < n; ++j) {
    cone.lower.push_back(std::isinf(problem.lower[j]) ? -1 : 0);
    cone.upper.push_back(std::isinf(problem.upper[j]) ? 1 : 0);
  }
  cone.row_lower.resize(m + n);
  cone.row_upper.resize(m + n);
  for (int i = 0; i < m; ++i) {
    if (std::isinf(problem.row_lower[i])) cone.row_lower[i] = -infinity;
    if (std::isinf(problem.row_upper[i])) cone.row_upper[i] = infinity;
  }
  return cone;
}

std::optional<Point> descent_ray(const Problem& ray_problem, const std::vector<double>& x) {
  for (const double share : noise_shares) {
    Point ray{.x = without_noise(x, share)};
    if (is_descent_ray(ray_problem, ray.x)) return ray;
  }
  return std::nullopt;
}

}  // namespace railwatt::qp
