#pragma once

#include "engine/qp/point.hpp"
#include "engine/qp/problem.hpp"
#include "engine/admm/admm_solver.hpp"

namespace railwatt::qp {

/// A QP on the splitting engine: one block and one lane, with the rows  Ax − s = 0  and the rows'
/// bounds on s. An equality has a fixed slack, so dependent rows leave the system regular.
class SlackForm {
 public:
  /// The equilibrated problem must outlive the form, with the same matrices.
  explicit SlackForm(const Problem& problem);

  /// Takes the problem's present vectors, and the point that the next run starts from.
  void load(const Point& start);
  void forget_weights() { splitting_.reset(); }

  bool run(const engine::Settings& settings, engine::Effort& effort,
           engine::FunctionRef<bool(const engine::Progress&)> done) {
    return splitting_.run(settings, effort, done);
  }

  /// At the last test, without z.
  [[nodiscard]] Point point() const;

 private:
  const Problem& problem_;
  engine::Problem form_;
  engine::Splitting splitting_;
};

}  // namespace railwatt::qp
