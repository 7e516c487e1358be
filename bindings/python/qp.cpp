#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>

#include "bindings/python/module.hpp"
#include "engine/qp/solver.hpp"

namespace railwatt::python {
namespace {

using Vector = Array<double>;
/// Column starts, row indices and values.
using Columns = std::tuple<Array<int>, Array<int>, Vector>;

linalg::SparseMatrix copy_matrix(std::size_t rows, std::size_t columns, const Columns& matrix) {
  const auto& [starts, indices, values] = matrix;
  return {.rows = static_cast<int>(rows),
          .columns = static_cast<int>(columns),
          .starts = copy(starts),
          .indices = copy(indices),
          .values = copy(values)};
}

/// An empty vector in an update or a warm start stands for None.
class QpSolver {
 public:
  QpSolver(const Columns& p, const Vector& q, const Columns& a, const Vector& row_lower,
           const Vector& row_upper, const Vector& lower, const Vector& upper,
           const engine::Settings& settings)
      : solver_({.p = copy_matrix(q.size(), q.size(), p),
                 .q = copy(q),
                 .a = copy_matrix(row_lower.size(), q.size(), a),
                 .row_lower = copy(row_lower),
                 .row_upper = copy(row_upper),
                 .lower = copy(lower),
                 .upper = copy(upper)},
                listening(settings)) {
    signals_.rethrow();
  }
  QpSolver(const QpSolver&) = delete;
  QpSolver& operator=(const QpSolver&) = delete;

  void update(const Vector& p, const Vector& q, const Vector& a, const Vector& row_lower,
              const Vector& row_upper, const Vector& lower, const Vector& upper) {
    solver_.update(
        {view(p), view(q), view(a), view(row_lower), view(row_upper), view(lower), view(upper)});
    signals_.rethrow();
  }

  void update_settings(const engine::Settings& settings) {
    solver_.update_settings(listening(settings));
  }

  void warm_start(const Vector& x, const Vector& y) { solver_.warm_start(view(x), view(y)); }

  nb::dict solve() {
    const qp::Solution* solution = without_gil([&] { return &solver_.solve(); });
    signals_.rethrow();
    nb::dict fields;
    fields["status"] = name(solution->status);
    fields["x"] = to_array(solution->x);
    fields["y"] = to_array(solution->y);
    fields["z"] = to_array(solution->z);
    fields["objective"] = solution->objective;
    fields["primal_residual"] = solution->primal_residual;
    fields["dual_residual"] = solution->dual_residual;
    fields["gap"] = solution->gap;
    fields["iterations"] = solution->iterations;
    fields["solve_seconds"] = solution->solve_seconds;
    return fields;
  }

 private:
  engine::Settings listening(engine::Settings settings) {
    settings.interrupted = [this] { return signals_.raised(); };
    return settings;
  }

  Signals signals_;
  qp::Solver solver_;
};

}  // namespace

void bind_qp(nb::module_& module) {
  using V = const Vector&;
  nb::class_<QpSolver>(module, "QpSolver")
      .def(nb::init<const Columns&, V, const Columns&, V, V, V, V, const engine::Settings&>(),
           NoGil())
      .def("update", &QpSolver::update, NoGil())
      .def("update_settings", &QpSolver::update_settings)
      .def("warm_start", &QpSolver::warm_start)
      .def("solve", &QpSolver::solve);
}

}  // namespace railwatt::python
