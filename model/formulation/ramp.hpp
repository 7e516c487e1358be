#pragma once

#include "model/formulation/builder.hpp"

namespace railwatt {

/// A limit on the change of an asset's power from one stage to the next.
struct Ramp {
  std::optional<double> limit_mw;  ///< without one, any change is allowed
  double previous_mw = unknown;    ///< while it is unknown, the first change is free

  static constexpr Constraint constraint{
      "ramp",
      "MW",
      Priority::ramp,
      Timing::start,
      R"({kind} "{id}" falls {size} further than its ramp allows)",
      R"({kind} "{id}" rises {size} further than its ramp allows)"};

  void formulate(Builder& builder, const Variables& power) const;
  /// The power that it allows in the first stage.
  [[nodiscard]] Bounds first_stage_mw() const;
};

}  // namespace railwatt
