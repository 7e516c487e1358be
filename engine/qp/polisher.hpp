#pragma once

// The primal-dual active-set method (Hintermüller, Ito and Kunisch, 2002). A step holds the active
// bounds as equalities, drops the others and solves for x and y; the next step frees each bound
// whose multiplier has the wrong sign and holds each that is violated. From the right active set
// one step gives the optimum to rounding. From a poor one the steps need not converge.

#include <vector>

#include "engine/qp/evaluation.hpp"
#include "engine/qp/kkt_system.hpp"
#include "engine/qp/point.hpp"

namespace railwatt::qp {

class Polisher {
 public:
  /// The equilibrated problem and the system must outlive the polisher. `active` has +1 or −1 for
  /// each entry of (x, Ax) that is held at its upper or lower bound, and else 0.
  Polisher(const Problem& problem, KktSystem& system, Point start, std::vector<int> active);

  /// False if the system cannot be factorised.
  [[nodiscard]] bool step(Budget& budget);

  /// Without z.
  [[nodiscard]] const Point& point() const { return point_; }

 private:
  void revise_active_set();

  const Problem& problem_;
  KktSystem& system_;
  Point point_;
  std::vector<int> active_;
  Evaluation at_;
  bool stepped_ = false;
};

/// The active set of an earlier solution: the variables at a bound and the rows with a multiplier.
[[nodiscard]] std::vector<int> active_set_of(const Problem& problem, const Point& point);

}  // namespace railwatt::qp
