// The general QP solver, from arrays whose lengths only the pattern tells.

#include <algorithm>
#include <span>

#include "bindings/c/boundary.hpp"
#include "engine/qp/solver.hpp"

struct railwatt_qp {
  railwatt::qp::Solver solver;
};

namespace railwatt::c {
namespace {

/// Empty for NULL.
std::span<const double> view(const double* values, int count) {
  return values != nullptr ? std::span(values, count) : std::span<const double>();
}

std::vector<double> copy_or_fill(const double* values, int count, double fill) {
  return values != nullptr ? std::vector(values, values + count) : std::vector(count, fill);
}

/// Checks only what it needs to read the arrays; the solver checks the rest.
linalg::SparseMatrix copy_matrix(char name, int rows, int columns, const int* starts,
                                 const int* indices, const double* values) {
  linalg::SparseMatrix matrix{.rows = rows, .columns = columns};
  matrix.starts.resize(static_cast<std::size_t>(columns) + 1);
  if (starts == nullptr) return matrix;
  std::copy_n(starts, matrix.starts.size(), matrix.starts.begin());
  if (starts[0] != 0 || !std::ranges::is_sorted(matrix.starts))
    refuse("{}_starts must begin with 0 and never fall", name);
  const int count = matrix.nonzeros();
  if (count > 0 && (indices == nullptr || values == nullptr))
    refuse("{0}_starts announces {1} entries, but {0}_rows or {0} is NULL", name, count);
  matrix.indices.assign(indices, indices + count);
  matrix.values.assign(values, values + count);
  return matrix;
}

qp::Problem copy_problem(const railwatt_qp_pattern& pattern, const railwatt_qp_values& values) {
  const int n = pattern.variables;
  const int m = pattern.rows;
  if (n < 0 || m < 0) refuse("a QP cannot have {} variables and {} rows", n, m);
  return {.p = copy_matrix('p', n, n, pattern.p_starts, pattern.p_rows, values.p),
          .q = copy_or_fill(values.q, n, 0),
          .a = copy_matrix('a', m, n, pattern.a_starts, pattern.a_rows, values.a),
          .row_lower = copy_or_fill(values.row_lower, m, -engine::infinity),
          .row_upper = copy_or_fill(values.row_upper, m, engine::infinity),
          .lower = copy_or_fill(values.lower, n, -engine::infinity),
          .upper = copy_or_fill(values.upper, n, engine::infinity)};
}

qp::Update view_update(const qp::Problem& problem, const railwatt_qp_values& values) {
  return {.p_values = view(values.p, problem.p.nonzeros()),
          .q = view(values.q, problem.variables()),
          .a_values = view(values.a, problem.a.nonzeros()),
          .row_lower = view(values.row_lower, problem.rows()),
          .row_upper = view(values.row_upper, problem.rows()),
          .lower = view(values.lower, problem.variables()),
          .upper = view(values.upper, problem.variables())};
}

railwatt_status public_status(qp::Status status) {
  switch (status) {
    case qp::Status::optimal:
      return RAILWATT_OPTIMAL;
    case qp::Status::infeasible:
      return RAILWATT_INFEASIBLE;
    case qp::Status::unbounded:
      return RAILWATT_UNBOUNDED;
    case qp::Status::stopped:
      break;
  }
  return RAILWATT_STOPPED;
}

}  // namespace
}  // namespace railwatt::c

using namespace railwatt::c;

railwatt_error railwatt_qp_create(const railwatt_qp_pattern* pattern,
                                  const railwatt_qp_values* values,
                                  const railwatt_settings* settings, railwatt_qp** qp) {
  return guarded([&] {
    railwatt_qp*& result = *not_null(qp, "qp");
    result = new railwatt_qp{railwatt::qp::Solver(
        copy_problem(*not_null(pattern, "pattern"), *not_null(values, "values")),
        solver_options(settings).settings)};
  });
}

void railwatt_qp_destroy(railwatt_qp* qp) {
  delete qp;
}

railwatt_error railwatt_qp_update(railwatt_qp* qp, const railwatt_qp_values* values) {
  return guarded([&] {
    auto& solver = not_null(qp, "qp")->solver;
    solver.update(view_update(solver.problem(), *not_null(values, "values")));
  });
}

railwatt_error railwatt_qp_warm_start(railwatt_qp* qp, const double* x, const double* y) {
  return guarded([&] {
    auto& solver = not_null(qp, "qp")->solver;
    solver.warm_start(view(x, solver.problem().variables()), view(y, solver.problem().rows()));
  });
}

railwatt_error railwatt_qp_solve(railwatt_qp* qp, railwatt_qp_solution* solution) {
  return guarded([&] {
    railwatt_qp_solution& result = *not_null(solution, "solution");
    const auto& found = not_null(qp, "qp")->solver.solve();
    result = {.status = public_status(found.status),
              .iterations = found.iterations,
              .objective = found.objective,
              .primal_residual = found.primal_residual,
              .dual_residual = found.dual_residual,
              .gap = found.gap,
              .x = found.x.data(),
              .y = found.y.data(),
              .z = found.z.data()};
  });
}
