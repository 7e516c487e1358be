#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

class BlockBuilder;
struct Network;

/// A transmission line. Its flow is positive from `from` to `to`. Its susceptance, resistance and
/// limits are those of all its circuits together.
struct Line : Item {
  int from = 0;
  int to = 0;
  std::optional<double> susceptance_mw_per_rad;  ///< either this or the reactance
  std::optional<double> reactance_ohm;
  double resistance_ohm = 0;
  double circuits = 1;
  InputId limit_mw;
  InputId emergency_limit_mw;
  InputId in_service;

  static constexpr std::string_view kind = "line";
  static constexpr std::string_view plural = "lines";
  enum Quantity { flow, loss, n1_loading };
  static constexpr std::array<std::string_view, 3> quantities{"flow_mw", "loss_mw", "n1_loading"};
  static constexpr int paper_quantities = 1;
  enum Total { utilisation, lost };  ///< the utilisation is the largest flow over the limit
  static constexpr std::array<TotalSpec, 2> totals{{{"utilisation", false}, {"loss_mwh"}}};

  static constexpr Constraint security{
      .name = "security",
      .unit = "MW",
      .priority = Priority::security,
      .too_high = R"(line "{id}" would be {size} over its emergency limit after a contingency)"};

  static constexpr auto keys() {
    using enum Range;
    using enum Need;
    using K = Key<Line>;
    return std::array{
        K{"susceptance_mw_per_rad", &Line::susceptance_mw_per_rad, positive, optional},
        K{"reactance_ohm", &Line::reactance_ohm, positive, optional}.beyond_paper(),
        K{"limit_mw", &Line::limit_mw, nonnegative, required}.beyond_paper(InPaper::as_constant),
        K{"resistance_ohm", &Line::resistance_ohm, nonnegative},
        K{"in_service", &Line::in_service, on_off, defaulted, Role::known, 1}.beyond_paper(),
        K{"circuits", &Line::circuits, positive}.beyond_paper(),
        K{"emergency_limit_mw", &Line::emergency_limit_mw, nonnegative, optional}.beyond_paper(),
    };
  }

  struct Tangent {
    double slope = 0;
    double intercept_mw = 0;
  };

  void validate(const Grid& grid, const Faults& faults) const;
  [[nodiscard]] std::optional<std::string> contradiction(InputValues value) const;
  void derive(const StepData& step, const ScenarioNode& at, Plan& plan) const;
  void audit(const StepData& step, const Plan& plan, Audit& audit) const;
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;
  [[nodiscard]] bool shows(const Grid& grid, int quantity) const;

  /// Gives the engine's variables for its flow the line's limit and `share` of its cost. While the
  /// line is out of service, they are free within `open` and cost nothing.
  void formulate_flow(BlockBuilder& builder, const Variables& flow_mw, double share,
                      Bounds open) const;
  void add_costs(const StepData& step, Plan& plan) const;

  [[nodiscard]] int other_end(int area) const { return from + to - area; }
  /// In MW per radian.
  [[nodiscard]] double susceptance(const Network& network) const;
  /// The limit, or zero while it is out of service.
  [[nodiscard]] double rating_mw(const ScenarioNode& at) const;
  /// A line without a rating is out of service.
  [[nodiscard]] bool conducts(const ScenarioNode& at) const { return rating_mw(at) != 0; }
  [[nodiscard]] double emergency_mw(const ScenarioNode& at) const;

  /// R f² / V²
  [[nodiscard]] double loss_mw(const Network& network, double flow_mw) const;
  /// The k-th of the tangents to that loss at evenly spaced flows within the rating.
  [[nodiscard]] Tangent tangent(const Network& network, double rated_mw, int k) const;

 private:
  [[nodiscard]] double priced_loss_mw(const Network& network, double rated_mw,
                                      double flow_mw) const;
};

struct Lines {
  std::vector<Line> lines;
};

}  // namespace railwatt
