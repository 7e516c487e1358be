#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

struct GeoPoint {
  double latitude_deg = 0;
  double longitude_deg = 0;
};

/// A control area and its trains. As an asset it stands in itself: `area` is its own position.
struct Area : Asset {
  InputId motoring_mw;
  InputId braking_mw;
  InputId other_load_mw;  ///< negative for an infeed
  double spill_cost = 0;
  std::optional<GeoPoint> position;  ///< for the map alone
  std::vector<GeoPoint> feed_points;
  std::string zone;            ///< empty if the case names none
  std::optional<int> process;  ///< under MPI, the process that the case assigns it to

  static constexpr std::string_view kind = "area";
  static constexpr std::string_view plural = "areas";
  enum Quantity { regen, angle, unserved, price };
  static constexpr std::array<std::string_view, 4> quantities{"regen_mw", "angle_rad",
                                                              "unserved_mw", "price_eur_mwh"};
  static constexpr int paper_quantities = 4;
  enum Total { motoring, shed, regen_available, regen_recovered };
  static constexpr std::array<TotalSpec, 4> totals{
      {{"motoring_mwh"}, {"unserved_mwh"}, {"regen_available_mwh"}, {"regen_recovered_mwh"}}};

  /// Its variable counts supply that does not exist, so the scale turns the sign.
  static constexpr Constraint load{
      .name = "load",
      .unit = "MW",
      .priority = Priority::load,
      .too_low = R"(in area "{id}", {size} of train load is not supplied)",
      .too_high = R"(in area "{id}", {size} of surplus is not taken)",
      .adds_up = true,
      .scale = -1};

  static constexpr auto keys() {
    using enum Range;
    using K = Key<Area>;
    return std::array{
        K{"motoring_mw", &Area::motoring_mw, nonnegative}.measured(ErrorClass::motoring),
        K{"braking_mw", &Area::braking_mw, nonnegative}.measured(ErrorClass::braking),
        K{"other_load_mw", &Area::other_load_mw, any}.beyond_paper(),
        K{"spill_cost", &Area::spill_cost, nonnegative},
        K{"zone", &Area::zone},
    };
  }

  void formulate(Builder& builder) const;
  void derive(const StepData& step, const ScenarioNode& at, Plan& plan) const;
  [[nodiscard]] InjectionLimits injection_limits(const StepData& step, const Plan& plan) const;
  void inject(const StepData& step, const ScenarioNode& at, double mw, Plan& plan) const;
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;

  /// Its trains, its other load, and the losses that the step holds for it.
  [[nodiscard]] double load_mw(const StepData& step, const ScenarioNode& at) const;

 private:
  /// From all its infeed left untaken to all its load shed.
  [[nodiscard]] Bounds unserved_range_mw(const StepData& step, const ScenarioNode& at) const;
};

struct Areas {
  std::vector<Area> areas;
};

}  // namespace railwatt
