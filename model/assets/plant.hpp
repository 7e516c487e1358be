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
  std::string reservoir;  ///< without one, its water or fuel is unlimited
  double pumping_efficiency = 0.75;
  InputId generation_min_mw;
  std::optional<double> ramp_mw;
  std::optional<double> previous_mw;
  InputId committed;
  double fixed_cost = 0;

  int source = -1;  ///< its reservoir's position in the grid, found by complete()

  static constexpr std::string_view kind = "plant";
  static constexpr std::string_view plural = "plants";
  enum Quantity { generation, pumping };
  static constexpr std::array<std::string_view, 2> quantities{"generation_mw", "pumping_mw"};
  static constexpr int paper_quantities = 2;
  enum Memory { previous };  ///< generation less pumping; while unknown, the first ramp is free
  static constexpr std::array<std::string_view, 1> states{"previous_mw"};
  enum Total { generated, pumped };
  static constexpr std::array<TotalSpec, 2> totals{{{"generation_mwh"}, {"pumping_mwh"}}};

  static constexpr Constraint minimum_generation{
      "minimum_generation", "MW", Priority::ramp, Timing::throughout,
      R"(plant "{id}" runs {size} below its minimum generation)"};

  static constexpr auto keys() {
    using enum Range;
    using enum Need;
    using K = Key<Plant>;
    return std::array{
        K{"generation_max_mw", &Plant::generation_max_mw, nonnegative, required},
        K{"pumping_max_mw", &Plant::pumping_max_mw, nonnegative},
        K{"generation_cost", &Plant::generation_cost, any},
        K{"pumping_cost", &Plant::pumping_cost, any},
        K{"quadratic_cost", &Plant::quadratic_cost, nonnegative},
        K{"generation_schedule_mw", &Plant::generation_schedule_mw, any, optional, Role::shown}
            .day_ahead(Planned::afresh),
        K{"pumping_schedule_mw", &Plant::pumping_schedule_mw, any, optional, Role::shown}.day_ahead(
            Planned::afresh),
        K{"reservoir", &Plant::reservoir}.beyond_paper(),
        K{"pumping_efficiency", &Plant::pumping_efficiency, efficiency}.beyond_paper(),
        K{"generation_min_mw", &Plant::generation_min_mw, nonnegative}.beyond_paper(),
        K{"ramp_mw", &Plant::ramp_mw, nonnegative, optional}.beyond_paper(),
        K{"previous_mw", &Plant::previous_mw, any, optional}.beyond_paper(),
        K{"committed", &Plant::committed, on_off, defaulted, Role::known, 1}.beyond_paper(),
        K{"fixed_cost", &Plant::fixed_cost, any}.beyond_paper(),
    };
  }

  void complete(Grid& grid);
  void validate(const Grid& grid, const Faults& faults) const;
  [[nodiscard]] std::optional<std::string> contradiction(InputValues value) const;
  void formulate(Builder& builder) const;
  [[nodiscard]] InjectionLimits injection_limits(const StepData& step, const Plan& plan) const;
  void inject(const StepData& step, const ScenarioNode& at, double mw, Plan& plan) const;
  void start(State& state) const;
  void advance(const StepData& step, const Plan& plan, State& next) const;
  void skip(const Grid& grid, Gap gap, State& state) const;
  [[nodiscard]] Bounds plausible(const Grid& grid, int state) const;
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;
  void plan_ahead(const StepData& step, const Plan& plan, DayAheadTable& table) const;

  /// Of generation less pumping.
  [[nodiscard]] Bounds range_mw(const ScenarioNode& at) const;
  /// The part of its range that respects its minimum generation, which rules out pumping.
  [[nodiscard]] Bounds running_range_mw(const ScenarioNode& at) const;
  /// The water that it takes from its reservoir.
  [[nodiscard]] double draw_mw(double generation_mw, double pumping_mw) const {
    return generation_mw - pumping_efficiency * pumping_mw;
  }
  void subtract_draw(Builder& builder, const Constraints& rows) const;
  void add_headroom(Builder& builder, const HeadroomRequest& request) const;

 private:
  [[nodiscard]] Ramp ramp(const State& state) const;
};

struct Plants {
  std::vector<Plant> plants;
};

}  // namespace railwatt
