#include "model/formulation/ramp.hpp"

namespace railwatt {

void Ramp::formulate(Builder& builder, const Variables& power) const {
  if (!limit_mw) return;
  Label name = power.label.with_parts({}, {});
  name.what = "ramp";
  const bool starts_free = std::isnan(previous_mw);
  const Expression change = builder.add_expression(name, builder.each_stage(FirstStage::implied));
  builder.add_coefficient(change.rows, power, 1);
  builder.add_coefficient(change.rows, power, -1, 1);
  builder.add_rhs(change.rows, [&](const ScenarioNode& at) {
    return at.stage() == 0 && !starts_free ? previous_mw : 0;
  });
  builder.add_soft_bounds(change.value, constraint, [&](const ScenarioNode& at) {
    return at.stage() == 0 && starts_free ? Bounds{-infinity, infinity}
                                          : Bounds{-*limit_mw, *limit_mw};
  });
}

Bounds Ramp::first_stage_mw() const {
  if (!limit_mw || std::isnan(previous_mw)) return {-infinity, infinity};
  return {previous_mw - *limit_mw, previous_mw + *limit_mw};
}

}  // namespace railwatt
