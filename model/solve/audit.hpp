#pragma once

#include <cmath>
#include <vector>

#include "model/formulation/constraint.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt {

/// Collects the constraints that a plan breaks by more than a tolerance.
class Audit {
 public:
  /// `applied_only` passes over what is merely foreseen.
  Audit(const Fan& fan, double tolerance, bool applied_only, std::vector<Relaxation>& found)
      : fan_(fan), tolerance_(tolerance), applied_only_(applied_only), found_(found) {}

  /// `excess(scenario)` is the value minus the bound that it is beyond, or zero.
  template <class Excess>
  void check(Relaxation relaxation, const Excess& excess) {
    if (applied_only_ && !relaxation.applied) return;
    // Unserved load comes on top of the balance's own residual.
    const bool is_load = relaxation.constraint->priority == Priority::load;
    for (int m = 0; m < fan_.scenarios(); ++m) {
      const double size = excess(m);
      if (std::abs(size) <= (is_load ? tolerance_ / 2 : tolerance_)) continue;
      relaxation.probability += fan_.probabilities[m];
      if (std::abs(size) > std::abs(relaxation.size)) relaxation.size = size;
    }
    if (relaxation.size != 0) found_.push_back(relaxation);
  }

 private:
  const Fan& fan_;
  double tolerance_;
  bool applied_only_;
  std::vector<Relaxation>& found_;
};

}  // namespace railwatt
