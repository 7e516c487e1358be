#pragma once

#include <initializer_list>
#include <vector>

#include "model/grid/grid.hpp"

namespace railwatt {

/// What one instant hands to the next: a value, or `unknown`, for each of Grid::state_names.
struct State {
  std::vector<double> values;

  template <class Kind>
  [[nodiscard]] double& operator()(const Kind& item, typename Kind::Memory which) {
    return values[item.first_state + which];
  }
  template <class Kind>
  [[nodiscard]] double operator()(const Kind& item, typename Kind::Memory which) const {
    return values[item.first_state + which];
  }
};

/// The state that the case gives for its start.
[[nodiscard]] State initial_state(const Grid& grid);

/// Carries the state over instants that were not dispatched.
void skip_instants(const Grid& grid, Gap gap, State& state);

/// The readings in MW that an asset with these ratings may give. The margin is wide, since the
/// asset may just have been derated, but it catches kW that are given for MW.
[[nodiscard]] Bounds plausible_exchange(const Grid& grid, std::initializer_list<InputId> ratings);

/// Why a reading of one of Grid::state_names must be a mistake, if it must: "is 5000, which …".
[[nodiscard]] std::optional<std::string> implausibility(const Grid& grid, int state,
                                                        double reading);

}  // namespace railwatt
