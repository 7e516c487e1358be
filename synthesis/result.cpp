#include "synthesis/result.hpp"

namespace railwatt::synthesis {

AreaPower Traction::total() const {
  const std::vector<double> zeros(quarter_hours);
  AreaPower sum{zeros, zeros};
  for (const AreaPower& area : areas) {
    for (int quarter = 0; quarter < quarter_hours; ++quarter) {
      sum.motoring_mw[quarter] += area.motoring_mw[quarter];
      sum.braking_mw[quarter] += area.braking_mw[quarter];
    }
  }
  return sum;
}

}  // namespace railwatt::synthesis
