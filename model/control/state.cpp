#include "model/control/state.hpp"

namespace railwatt {

State initial_state(const Grid& grid) {
  State state{std::vector(grid.state_names.size(), unknown)};
  for_each_asset(grid, [&](const auto& asset) {
    if constexpr (requires { asset.start(state); }) asset.start(state);
  });
  return state;
}

}  // namespace railwatt
