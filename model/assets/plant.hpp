#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

/// A railway-owned power plant, with pumps if it has any.
struct Plant : Asset {
  InputId generation_max_mw;
  InputId pumping_max_mw;
  InputId generation_cost;
  InputId pumping_cost;
  InputId quadratic_cost;
  InputId generation_schedule_mw;
  InputId pumping_schedule_mw;

  static constexpr std::string_view kind = "plant";
  enum Quantity { generation, pumping };
  static constexpr std::array<std::string_view, 2> quantities{"generation_mw", "pumping_mw"};

  static constexpr auto keys() {
    using enum Range;
    return std::to_array<Key<Plant>>({
        {"generation_max_mw", &Plant::generation_max_mw, nonnegative, Need::required},
        {"pumping_max_mw", &Plant::pumping_max_mw, nonnegative},
        {"generation_cost", &Plant::generation_cost, any},
        {"pumping_cost", &Plant::pumping_cost, any},
        {"quadratic_cost", &Plant::quadratic_cost, nonnegative},
        {"generation_schedule_mw", &Plant::generation_schedule_mw, any, Need::optional,
         Role::shown},
        {"pumping_schedule_mw", &Plant::pumping_schedule_mw, any, Need::optional, Role::shown},
    });
  }

  void formulate(Builder& builder) const;
  void unpack(const ScenarioNode& at, Plan& plan) const;
  void add_costs(const StepData& instant, const Plan& plan, Objective& objective) const;
  [[nodiscard]] InjectionLimits offer(const StepData& instant, const Plan& plan) const;
  void inject(const StepData& instant, const ScenarioNode& at, double mw, Plan& plan) const;
  void count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const;

  [[nodiscard]] engine::Bounds range_mw(const ScenarioNode& at) const;
  [[nodiscard]] double cost_eur(const ScenarioNode& at, const Plan& plan) const;
};

}  // namespace railwatt
