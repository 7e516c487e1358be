#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

struct Battery : Asset {
  double min_mwh = 0;
  double max_mwh = 0;
  InputId power_mw;
  double charge_efficiency = 1;
  double discharge_efficiency = 1;
  double initial_mwh = 0;
  InputId terminal_mwh;  ///< min_mwh when absent
  double throughput_cost = 0;
  InputId setpoint_mwh;
  double tracking_weight = 0;

  static constexpr std::string_view kind = "battery";
  enum Quantity { charge, discharge, energy };
  static constexpr std::array<std::string_view, 3> quantities{"charge_mw", "discharge_mw",
                                                              "energy_mwh"};
  enum Memory { stored };
  static constexpr std::array<std::string_view, 1> states{"energy_mwh"};

  static constexpr auto keys() {
    using enum Range;
    return std::to_array<Key<Battery>>({
        {"min_mwh", &Battery::min_mwh, nonnegative},
        {"max_mwh", &Battery::max_mwh, nonnegative, Need::required},
        {"power_mw", &Battery::power_mw, nonnegative, Need::required},
        {"charge_efficiency", &Battery::charge_efficiency, efficiency},
        {"discharge_efficiency", &Battery::discharge_efficiency, efficiency},
        {"initial_mwh", &Battery::initial_mwh, any, Need::required},
        {"terminal_mwh", &Battery::terminal_mwh, any, Need::optional, Role::level},
        {"throughput_cost", &Battery::throughput_cost, nonnegative},
        {"setpoint_mwh", &Battery::setpoint_mwh, any, Need::optional, Role::level},
        {"tracking_weight", &Battery::tracking_weight, nonnegative},
    });
  }

  void formulate(Builder& builder) const;
  void unpack(const ScenarioNode& at, Plan& plan) const;
  void add_costs(const StepData& instant, const Plan& plan, Objective& objective) const;
  void audit(const StepData& instant, const Plan& plan, Audit& audit) const;
  [[nodiscard]] InjectionLimits offer(const StepData& instant, const Plan& plan) const;
  void inject(const StepData& instant, const ScenarioNode& at, double mw, Plan& plan) const;
  void start(State& state) const;
  void advance(const StepData& instant, const Plan& plan, State& next) const;
  void count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const;

  /// By how much one stage raises the stored energy.
  [[nodiscard]] double gain_mwh(double charge_mw, double discharge_mw) const;
  /// The energy limits, widened to hold a measurement outside them.
  [[nodiscard]] engine::Bounds reach_mwh(double measured) const;
  [[nodiscard]] double target_mwh(const ScenarioNode& at) const;
  [[nodiscard]] double throughput_mwh(const ScenarioNode& at, const Plan& plan) const;
};

}  // namespace railwatt
