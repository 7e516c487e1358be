#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

/// A link to the public grid. Its power is positive on import.
struct Converter : Asset {
  InputId min_mw;
  InputId max_mw;
  InputId import_price;
  InputId export_price;
  InputId committed;
  InputId schedule_mw;
  InputId peak_target_mw;
  std::optional<double> ramp_mw;
  std::optional<double> previous_mw;
  std::optional<double> delivered_mwh;

  static constexpr std::string_view kind = "converter";
  enum Quantity { power };
  static constexpr std::array<std::string_view, 1> quantities{"power_mw"};
  /// While unknown, the first ramp is free and the period's energy so far is as scheduled.
  enum Memory { previous, delivered };
  static constexpr std::array<std::string_view, 2> states{"previous_mw", "delivered_mwh"};

  static constexpr auto keys() {
    using enum Range;
    return std::to_array<Key<Converter>>({
        {"min_mw", &Converter::min_mw, nonpositive},
        {"max_mw", &Converter::max_mw, nonnegative, Need::required},
        {"import_price", &Converter::import_price, any, Need::required},
        {"export_price", &Converter::export_price, any},
        {"committed", &Converter::committed, on_off, Need::defaulted, Role::known, 1},
        {"schedule_mw", &Converter::schedule_mw, any, Need::optional, Role::schedule},
        {"peak_target_mw", &Converter::peak_target_mw, nonnegative, Need::optional},
        {"ramp_mw", &Converter::ramp_mw, nonnegative, Need::optional},
        {"previous_mw", &Converter::previous_mw, any, Need::optional},
        {"delivered_mwh", &Converter::delivered_mwh, any, Need::optional},
    });
  }

  void formulate(Builder& builder) const;
  void add_costs(const StepData& instant, const Plan& plan, Objective& objective) const;
  void audit(const StepData& instant, const Plan& plan, Audit& audit) const;
  [[nodiscard]] InjectionLimits offer(const StepData& instant, const Plan& plan) const;
  void inject(const StepData& instant, const ScenarioNode& at, double mw, Plan& plan) const;
  void start(State& state) const;
  void advance(const StepData& instant, const Plan& plan, State& next) const;
  void count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const;

  [[nodiscard]] engine::Bounds range_mw(const ScenarioNode& at) const;
  [[nodiscard]] double cost_eur(const ScenarioNode& at, const Plan& plan) const;
};

}  // namespace railwatt
