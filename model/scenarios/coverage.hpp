#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "engine/bounds.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt {

/// The share of the measurements that lay between the 10th and the 90th percentile of the fan
/// issued an hour before. It is 0.8 where the scenarios spread as widely as the real errors do.
class Coverage {
 public:
  /// Call it at each instant in turn. It reads the instant's own measurements from the grid.
  void add(const Grid& grid, const Fan& fan);

  /// None before a fan of several scenarios has reached an hour ahead.
  [[nodiscard]] std::optional<double> share() const {
    return counted_ > 0 ? std::optional(covered_ / counted_) : std::nullopt;
  }

 private:
  struct Band {
    InputId id;
    Time time;
    engine::Bounds mw;
  };

  std::deque<Band> awaited_;  ///< in the order of their times
  double counted_ = 0;
  double covered_ = 0;
};

}  // namespace railwatt
