#pragma once

#include "engine/admm/admm_solver.hpp"
#include "engine/qp/point.hpp"
#include "engine/qp/problem.hpp"

namespace railwatt::qp {

/// A QP on the splitting engine: one block and one lane, with the rows  Ax − s = 0  and the rows'
/// bounds on s. An equality has a fixed slack, so dependent rows leave the system regular.
class SlackForm {
 public:
  /// The equilibrated problem must outlive the form, with the same matrices.
  explicit SlackForm(const Problem& problem);

  /// Takes the problem's present vectors, and the point that the next run starts from.
  void load(const Point& start);
  void forget_weights() { admm_.reset(); }

  bool run(const engine::Settings& settings, engine::SolveStats& stats,
           engine::FunctionRef<bool(const engine::IterationInfo&)> done) {
    return admm_.run(settings, stats, done);
  }

  /// At the last test, without z.
  [[nodiscard]] Point point() const;

 private:
  const Problem& problem_;
  engine::Problem form_;
  engine::AdmmSolver admm_;
};

}  // namespace railwatt::qp
