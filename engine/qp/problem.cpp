#include "engine/qp/problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace railwatt::qp {
namespace {

using Values = std::span<const double>;

template <class... Parts>
void require(bool holds, fmt::format_string<Parts...> message, Parts&&... parts) {
  if (!holds) throw std::invalid_argument(fmt::format(message, std::forward<Parts>(parts)...));
}

void check_size(std::string_view name, Values values, int size) {
  require(std::ssize(values) == size, "{} has {} entries instead of {}", name, values.size(), size);
}

void check_pattern(std::string_view name, const linalg::SparseMatrix& m, int rows, int columns) {
  require(m.rows == rows && m.columns == columns, "{} is {} by {} instead of {} by {}", name,
          m.rows, m.columns, rows, columns);
  require(std::ssize(m.starts) == columns + 1 && m.starts[0] == 0 &&
              std::ranges::is_sorted(m.starts) && m.nonzeros() == std::ssize(m.indices),
          "the column starts of {} must rise from 0 to its number of entries", name);
  for (int j = 0; j < columns; ++j) {
    for (int k = m.starts[j], last = -1; k < m.starts[j + 1]; last = m.indices[k++]) {
      require(m.indices[k] > last && m.indices[k] < rows,
              "the row indices in column {} of {} must rise and lie in [0, {})", j, name, rows);
    }
  }
}

void check_triangle(const linalg::SparseMatrix& p) {
  for (int j = 0; j < p.columns; ++j) {
    require(p.starts[j] == p.starts[j + 1] || p.indices[p.starts[j + 1] - 1] <= j,
            "column {} of P has an entry below the diagonal; give only the upper triangle", j);
  }
}

void check_bounds(std::string_view kind, Values lower, Values upper, int size) {
  require(std::ssize(lower) == size && std::ssize(upper) == size,
          "there are {} lower and {} upper bounds for {} {}s", lower.size(), upper.size(), size,
          kind);
  for (int i = 0; i < size; ++i) {
    require(is_interval(widened(lower[i]), widened(upper[i])),
            "{} {} has the lower bound {} and the upper bound {}", kind, i, lower[i], upper[i]);
  }
}

void widen_bounds(Problem& problem) {
  for (auto* bounds : {&problem.row_lower, &problem.row_upper, &problem.lower, &problem.upper})
    std::ranges::transform(*bounds, bounds->begin(), widened);
}

}  // namespace

double widened(double bound) {
  return std::abs(bound) >= huge_bound ? std::copysign(engine::infinity, bound) : bound;
}

bool is_interval(double lower, double upper) {
  return lower <= upper && lower < engine::infinity && upper > -engine::infinity;
}

void check_vector(std::string_view name, Values values, int size) {
  check_size(name, values, size);
  for (int k = 0; k < size; ++k) {
    require(std::abs(values[k]) <= largest_coefficient,
            "entry {} of {} is {}; it must be a finite number of size at most {}", k, name,
            values[k], largest_coefficient);
  }
}

Problem checked(Problem problem) {
  const int n = problem.variables();
  require(n > 0, "the problem has no variables");
  require(problem.rows() >= 0, "A has a negative number of rows");
  require(std::isfinite(problem.constant), "the objective's constant is not finite");
  check_pattern("P", problem.p, n, n);
  check_triangle(problem.p);
  check_pattern("A", problem.a, problem.rows(), n);
  check_vector("q", problem.q, n);
  check_vector("A", problem.a.values, problem.a.nonzeros());
  check_bounds("row", problem.row_lower, problem.row_upper, problem.rows());
  check_bounds("variable", problem.lower, problem.upper, n);
  check_vector("P", problem.p.values, problem.p.nonzeros());
  widen_bounds(problem);
  return problem;
}

Problem without_objective(Problem problem) {
  problem.p = linalg::compress(problem.variables(), problem.variables(), {});
  std::ranges::fill(problem.q, 0);
  problem.constant = 0;
  return problem;
}

void apply(const Update& update, Problem& problem) {
  const auto latest = [](Values given, Values kept) { return given.empty() ? kept : given; };
  check_vector("q", latest(update.q, problem.q), problem.variables());
  check_bounds("row", latest(update.row_lower, problem.row_lower),
               latest(update.row_upper, problem.row_upper), problem.rows());
  check_bounds("variable", latest(update.lower, problem.lower), latest(update.upper, problem.upper),
               problem.variables());
  if (!update.a_values.empty()) check_vector("A", update.a_values, problem.a.nonzeros());
  if (!update.p_values.empty()) check_vector("P", update.p_values, problem.p.nonzeros());

  const auto take = [](Values given, std::vector<double>& kept) {
    if (given.data() != kept.data()) std::ranges::copy(given, kept.begin());
  };
  take(update.p_values, problem.p.values);
  take(update.q, problem.q);
  take(update.a_values, problem.a.values);
  take(update.row_lower, problem.row_lower);
  take(update.row_upper, problem.row_upper);
  take(update.lower, problem.lower);
  take(update.upper, problem.upper);
  widen_bounds(problem);
}

}  // namespace railwatt::qp
