#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

struct Renewable : Asset {
  InputId available_mw;
  double curtailment_cost = 0;

  static constexpr std::string_view kind = "renewable";
  enum Quantity { power };
  static constexpr std::array<std::string_view, 1> quantities{"power_mw"};

  static constexpr auto keys() {
    using enum Range;
    return std::to_array<Key<Renewable>>({
        {"available_mw", &Renewable::available_mw, nonnegative, Need::required, Role::measured},
        {"curtailment_cost", &Renewable::curtailment_cost, nonnegative},
    });
  }

  void formulate(Builder& builder) const;
  void add_costs(const StepData& instant, const Plan& plan, Objective& objective) const;
  [[nodiscard]] InjectionLimits offer(const StepData& instant, const Plan& plan) const;
  void inject(const StepData& instant, const ScenarioNode& at, double mw, Plan& plan) const;
  void count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const;

  [[nodiscard]] double curtailed_mw(const ScenarioNode& at, const Plan& plan) const;
};

}  // namespace railwatt
