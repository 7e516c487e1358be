#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

class BlockBuilder;
struct Network;
struct Variables;

/// A transmission line. Its flow is positive from `from` to `to`.
struct Line : Item {
  int from = 0;
  int to = 0;
  double susceptance_mw_per_rad = 0;
  double limit_mw = 0;
  double resistance_ohm = 0;

  static constexpr std::string_view kind = "line";
  static constexpr std::string_view plural = "lines";
  enum Quantity { flow };
  static constexpr std::array<std::string_view, 1> quantities{"flow_mw"};
  static constexpr int paper_quantities = 1;
  enum Total { utilisation };  ///< the largest flow over the limit
  static constexpr std::array<TotalSpec, 1> totals{{{"utilisation", false}}};

  static constexpr auto keys() {
    using enum Range;
    return std::to_array<Key<Line>>({
        {"susceptance_mw_per_rad", &Line::susceptance_mw_per_rad, positive, Need::required},
        {"limit_mw", &Line::limit_mw, positive, Need::required},
        {"resistance_ohm", &Line::resistance_ohm, nonnegative},
    });
  }

  struct Tangent {
    double slope = 0;
    double intercept_mw = 0;
  };

  void validate(const Grid& grid, const Faults& faults) const;
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;

  /// Gives the engine's variables for its flow the line's limit and `share` of its cost.
  void formulate_flow(BlockBuilder& builder, const Variables& flow_mw, double share) const;
  void add_costs(const StepData& step, Plan& plan) const;

  /// The k-th of the tangents to R p² / V² at evenly spaced flows.
  [[nodiscard]] Tangent tangent(const Network& network, int k) const;
  [[nodiscard]] double loss_mw(const Network& network, double flow_mw) const;
};

struct Lines {
  std::vector<Line> lines;
};

}  // namespace railwatt
