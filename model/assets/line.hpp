#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

/// A transmission line. Its flow is positive from `from` to `to`.
struct Line : Item {
  int from = 0;
  int to = 0;
  double susceptance_mw_per_rad = 0;
  double limit_mw = 0;
  double resistance_ohm = 0;

  static constexpr std::string_view kind = "line";
  enum Quantity { flow };
  static constexpr std::array<std::string_view, 1> quantities{"flow_mw"};

  static constexpr auto keys() {
    using enum Range;
    return std::to_array<Key<Line>>({
        {"susceptance_mw_per_rad", &Line::susceptance_mw_per_rad, positive, Need::required},
        {"limit_mw", &Line::limit_mw, positive, Need::required},
        {"resistance_ohm", &Line::resistance_ohm, nonnegative},
    });
  }

  void add_costs(const StepData& instant, const Plan& plan, Objective& objective) const;

  /// Gives a trajectory of its flow the line's limit and `share` of its cost.
  void formulate(Builder& builder, Track track, double share) const;
  [[nodiscard]] double loss_mw(const Network& network, double flow_mw) const;
};

}  // namespace railwatt
