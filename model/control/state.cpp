#include "model/control/state.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace railwatt {

State initial_state(const Grid& grid) {
  State state{std::vector(grid.state_names.size(), unknown)};
  for_each_item(grid, [&](const auto& item) { item.start(state); });
  return state;
}

void skip_instants(const Grid& grid, Gap gap, State& state) {
  for_each_item(grid, [&](const auto& item) { item.skip(grid, gap, state); });
}

Bounds plausible_exchange(const Grid& grid, std::initializer_list<InputId> ratings) {
  constexpr double margin = 10;
  double rating_mw = 50;  // what any asset may have had
  if (!grid.has_all_series) return {-infinity, infinity};
  for (const InputId id : ratings) {
    const auto& [samples, scale, offset] = grid[id].series;
    rating_mw = std::fmax(rating_mw, std::abs(offset));
    if (!samples) continue;
    for (const double value : samples->means)
      rating_mw = std::fmax(rating_mw, std::abs(scale * value + offset));
  }
  return {-margin * rating_mw, margin * rating_mw};
}

std::optional<std::string> implausibility(const Grid& grid, int state, double reading) {
  std::optional<std::string> cause;
  for_each_item(grid, [&]<class Kind>(const Kind& item) {
    const int own = state - item.first_state;
    if (own < 0 || std::cmp_greater_equal(own, Kind::states.size())) return;
    const auto [lower, upper] = item.plausible(grid, own);
    if (lower <= reading && reading <= upper) return;
    cause = fmt::format(
        "is {:.9g}, which is far beyond what {} \"{}\" can have; readings from {:.9g} to {:.9g} "
        "are accepted, so check the unit",
        reading, Kind::kind, item.id, lower, upper);
  });
  return cause;
}

}  // namespace railwatt
