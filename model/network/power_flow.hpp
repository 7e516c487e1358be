#pragma once

#include <span>
#include <vector>

#include "linalg/ldl.hpp"
#include "model/network/topology.hpp"
#include "model/solve/plan.hpp"

namespace railwatt {

/// The linear power flow of one topology at a time: angles from injections, by the Laplacian with
/// each island's reference area at zero. Nothing is allocated after construction.
class PowerFlow {
 public:
  /// With all lines in service. The grid must outlive it.
  explicit PowerFlow(const Grid& grid);

  /// Takes the topology of `stage`, and returns the first later stage that has another one, or else
  /// the number of stages.
  int select(const Fan& fan, int stage);
  [[nodiscard]] const Topology& topology() const { return topology_; }

  /// Overwrites each area's net injection with its angle. The reference area of each island takes
  /// that island's imbalance.
  void solve(std::span<double> areas) const;
  [[nodiscard]] double flow_mw(int line, std::span<const double> angles) const {
    const Line& ends = grid_.lines[line];
    return susceptances_[line] * (angles[ends.from] - angles[ends.to]);
  }

  /// Clears the plan's flows on lines that are out, gives it the angles that fit the others best,
  /// and returns the largest misfit in MW.
  double fit_angles(const Fan& fan, Plan& plan);

 private:
  template <class Add>
  void for_each_term(const Add& add) const;
  void factorise();
  double fit_stages(int begin, int end, Plan& plan) const;

  const Grid& grid_;
  Topology topology_;
  std::vector<double> susceptances_;  ///< by line; zero while it is out of service
  std::vector<int> places_;           ///< of each term in the Laplacian's values
  std::vector<double> values_;
  linalg::Ldl laplacian_;
};

}  // namespace railwatt
