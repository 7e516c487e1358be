#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "io/results/traffic.hpp"
#include "model/case.hpp"
#include "model/scenarios/forecaster.hpp"
#include "model/solve/options.hpp"

namespace railwatt::results {

/// In the order of the enumerations.
inline constexpr std::array<std::string_view, 3> method_names{"areas", "central", "nested"};
inline constexpr std::array<std::string_view, 3> foresight_names{"scenarios", "mean", "perfect"};

/// What a result was computed from.
struct Provenance {
  const Case& study;
  Method method = Method::areas;
  Foresight foresight = Foresight::scenarios;
  std::vector<std::string> overrides;  ///< key=value
  std::vector<std::string> warnings;
  std::vector<std::string> substituted;  ///< the inputs of a live step that lacked a measurement
  Traffic traffic;

  [[nodiscard]] bool causal() const { return foresight != Foresight::perfect; }
};

}  // namespace railwatt::results
