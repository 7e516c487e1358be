#pragma once

#include "model/grid/item.hpp"

namespace railwatt {

/// A toy kind of asset, written by the recipe in docs/architecture.md. It heats a station's points:
/// it must take `needed_mw`, and takes up to its rating where power costs less than `heat_value`.
struct Heater : Asset {
  double rated_mw = 0;
  InputId needed_mw;
  double heat_value = 0;

  static constexpr std::string_view kind = "heater";
  static constexpr std::string_view plural = "heaters";
  enum Quantity { power };
  static constexpr std::array<std::string_view, 1> quantities{"power_mw"};
  enum Memory { meter };
  static constexpr std::array<std::string_view, 1> states{"meter_mwh"};
  enum Total { heat };
  static constexpr std::array<TotalSpec, 1> totals{{{"heat_mwh"}}};

  static constexpr Constraint frost{"frost", "MW", Priority::reserve, Timing::throughout,
                                    R"(heater "{id}" lacks {size})"};

  static constexpr auto keys() {
    return std::to_array<Key<Heater>>({
        {"rated_mw", &Heater::rated_mw, Range::positive, Need::required},
        {"needed_mw", &Heater::needed_mw, Range::nonnegative},
        {"heat_value", &Heater::heat_value},
    });
  }

  void formulate(Builder& builder) const;
  [[nodiscard]] InjectionLimits injection_limits(const StepData& step, const Plan& plan) const;
  void inject(const StepData& step, const ScenarioNode& at, double mw, Plan& plan) const;
  void start(State& state) const;
  void advance(const StepData& step, const Plan& plan, State& next) const;
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;
};

struct Heaters {
  std::vector<Heater> heaters;
};

}  // namespace railwatt
