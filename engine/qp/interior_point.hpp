#pragma once

// Mehrotra's predictor-corrector method (1992) from an infeasible start. With v = (x, Ax), each
// finite bound of an inequality is a "side"
//
//   sign · (v_k − bound) + s = 0,   s ≥ 0,   λ ≥ 0,   s λ = μ,
//
// with sign +1 for an upper bound and −1 for a lower one. The multiplier of v_k is Σ sign · λ over
// its sides. Eliminating ds and dλ leaves the KktSystem with Θ_k = Σ λ/s.

#include <algorithm>
#include <vector>

#include "engine/qp/evaluation.hpp"
#include "engine/qp/kkt_system.hpp"
#include "engine/qp/point.hpp"

namespace railwatt::qp {

class InteriorPoint {
 public:
  /// The equilibrated problem and the system must outlive the method. The first slacks and
  /// multipliers are at least about `least_shift`. The steps jam if those of the optimum are far
  /// larger, while a start that is too large costs a few steps and digits.
  InteriorPoint(const Problem& problem, KktSystem& system, double least_shift);

  /// The first step finds the starting point. False if the system cannot be factorised.
  [[nodiscard]] bool step(Budget& budget);

  /// Without z.
  [[nodiscard]] const Point& point() const { return point_; }
  /// For each entry of (x, Ax): +1 or −1 if its upper or lower bound seems active, and else 0.
  [[nodiscard]] std::vector<int> active_set() const;
  /// The mean of s λ.
  [[nodiscard]] double mu() const { return mu_; }
  /// The steps since the residuals and μ last fell together.
  [[nodiscard]] int idle_steps() const { return idle_steps_; }

 private:
  struct Lengths {
    double primal = 0;
    double dual = 0;

    [[nodiscard]] double shorter() const { return std::min(primal, dual); }
  };

  struct Side {
    int k = 0;
    double sign = 0;
    double bound = 0;
    double s = 0;
    double lambda = 0;
    double residual = 0;
    double change = 0;  ///< that the step is to make in s λ
    double ds = 0;
    double dlambda = 0;

    [[nodiscard]] double product_after(Lengths lengths) const {
      return (s + lengths.primal * ds) * (lambda + lengths.dual * dlambda);
    }
  };

  [[nodiscard]] bool start(Budget& budget);
  void centre_sides();
  [[nodiscard]] bool factorise(Budget& budget);
  void find_direction();
  void correct_direction();
  [[nodiscard]] bool correct_centrality(double target);
  [[nodiscard]] Lengths balanced(Lengths lengths) const;
  [[nodiscard]] Lengths longest_steps() const;
  [[nodiscard]] double mu_after(Lengths lengths) const;
  void move(Lengths lengths);
  void measure();
  void find_residuals();
  void set_allowed_errors();
  void note_progress();
  [[nodiscard]] double value(int k) const;

  const Problem& problem_;
  KktSystem& system_;
  double least_shift_;
  std::vector<Side> sides_;
  std::vector<double> fixed_theta_;  ///< infinite for equal bounds, and else 0
  Point point_;
  Evaluation at_;
  std::vector<double> residuals_;  ///< of the gradients and the equality rows
  std::vector<double> allowed_;    ///< errors in the Newton system
  std::vector<double> theta_;
  std::vector<double> pulls_;
  std::vector<double> direction_;  ///< (dx, dy)
  std::vector<Side> kept_sides_;   ///< from before a corrector that may be taken back
  std::vector<double> kept_direction_;
  double mu_ = 0;
  double first_mu_ = 0;
  double first_primal_ = 0;
  double first_dual_ = 0;
  double least_merit_ = engine::infinity;
  int idle_steps_ = 0;
  bool started_ = false;
};

}  // namespace railwatt::qp
