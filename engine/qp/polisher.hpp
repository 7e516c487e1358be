#pragma once

// Polishing by the proximal method of multipliers (Rockafellar, 1976), with semismooth Newton steps
// and an exact line search as in QPALM (Hermans, Themelis and Patrinos, 2022). The constraints are
// l ≤ Cx ≤ u with C = [A; I]. Around a centre (x̄, ȳ), a round minimises the piecewise quadratic
//
//   ½ x'Px + q'x + γ/2 ‖x − x̄‖² + Σ σ_i/2 dist²(C_i x + ȳ_i/σ_i, [l_i, u_i]),
//
// whose minimiser and multipliers are the next centre. From the right active set this is the usual
// polish: one regularised KKT system, refined. From a wrong one the steps correct the set.

#include <vector>

#include "engine/qp/line_search.hpp"
#include "engine/qp/newton_system.hpp"
#include "engine/qp/point.hpp"
#include "engine/qp/problem.hpp"

namespace railwatt::qp {

class Polisher {
 public:
  enum class IterationInfo {
    stepped,
    centred,  ///< a round has ended, and point() is new
    failed,   ///< only start() helps
  };

  /// The equilibrated problem must outlive the polisher, with the same matrices.
  explicit Polisher(const Problem& problem);

  /// `error` is the point's Quality::error(). The closer it is, the bolder the first round.
  void start(const Point& point, double error);

  /// One Newton step.
  [[nodiscard]] IterationInfo step();

  [[nodiscard]] Point point() const;
  [[nodiscard]] const NewtonSystem& system() const { return system_; }

 private:
  [[nodiscard]] std::vector<double> constraint_values(const std::vector<double>& x) const;
  [[nodiscard]] double curvature(const std::vector<double>& direction) const;
  [[nodiscard]] bool descend(bool& switched);
  void find_gradient();
  void tighten();
  void recentre();

  const Problem& problem_;
  NewtonSystem system_;
  double weight_ = 1;  ///< the size of the multipliers over that of x: the unit of γ and σ
  double gamma_ = 1;
  double least_gamma_ = 1;
  double target_ = 0;  ///< a gradient this small ends the round
  int steps_ = 0;      ///< in this round
  std::vector<double> x_;
  std::vector<double> gradient_;
  std::vector<double> centre_;       ///< x̄
  std::vector<double> multipliers_;  ///< ȳ
  std::vector<double> violations_;   ///< at the end of the last round
  std::vector<Penalty> penalties_;
};

}  // namespace railwatt::qp
