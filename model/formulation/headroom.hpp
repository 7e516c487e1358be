#pragma once

#include "model/formulation/builder.hpp"

namespace railwatt {

/// What a reserve asks of a provider: by how much it could change its injection, and keep that up.
struct HeadroomRequest {
  Constraints rows;  ///< the provider adds its headroom to their value
  bool is_upward = true;
  double hours = 0;

  /// Adds the distance from `injection` to one end of its range.
  void add_distance(Builder& builder, const Variables& injection, Formula<Bounds> range_mw) const {
    builder.add_coefficient(rows, injection, is_upward ? -1 : 1);
    builder.add_rhs(rows, [&](const ScenarioNode& at) {
      return is_upward ? -range_mw(at).upper : range_mw(at).lower;
    });
  }
};

template <class Kind>
concept ReserveProvider = requires(const Kind asset, Builder& builder, HeadroomRequest request) {
  asset.add_headroom(builder, request);
};

}  // namespace railwatt
