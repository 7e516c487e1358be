#pragma once

#include <span>

#include "linalg/ldl.hpp"
#include "model/solve/plan.hpp"

namespace railwatt {

/// Angles from injections, by the network's Laplacian with the reference area at zero.
class PowerFlow {
 public:
  /// The grid must outlive it.
  explicit PowerFlow(const Grid& grid);

  /// Overwrites each area's net injection with its angle. The reference area takes any imbalance.
  void solve(std::span<double> areas) const;

  /// Gives the plan the angles that fit its flows best, and returns the largest misfit in MW.
  double fit_angles(Plan& plan) const;

 private:
  const Grid& grid_;
  linalg::Ldl laplacian_;
};

}  // namespace railwatt
