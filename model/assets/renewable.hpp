#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

struct Renewable : Asset {
  InputId available_mw;
  double curtailment_cost = 0;

  static constexpr std::string_view kind = "renewable";
  static constexpr std::string_view plural = "renewables";
  enum Quantity { power };
  static constexpr std::array<std::string_view, 1> quantities{"power_mw"};
  static constexpr int paper_quantities = 1;
  enum Total { curtailed };
  static constexpr std::array<TotalSpec, 1> totals{{{"curtailed_mwh"}}};

  static constexpr auto keys() {
    using enum Range;
    using K = Key<Renewable>;
    return std::array{
        K{"available_mw", &Renewable::available_mw, nonnegative, Need::required}.measured(
            ErrorClass::renewable),
        K{"curtailment_cost", &Renewable::curtailment_cost, nonnegative},
    };
  }

  void formulate(Builder& builder) const;
  [[nodiscard]] InjectionLimits injection_limits(const StepData& step, const Plan& plan) const;
  void inject(const StepData& step, const ScenarioNode& at, double mw, Plan& plan) const;
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;
};

struct Renewables {
  std::vector<Renewable> renewables;
};

}  // namespace railwatt
