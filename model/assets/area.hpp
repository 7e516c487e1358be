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
  double spill_cost = 0;
  std::vector<GeoPoint> feed_points;
  std::string zone;            ///< empty if the case names none
  std::optional<int> process;  ///< under MPI, the process that the case assigns it to

  static constexpr std::string_view kind = "area";
  enum Quantity { regen, angle, unserved, price };
  static constexpr std::array<std::string_view, 4> quantities{"regen_mw", "angle_rad",
                                                              "unserved_mw", "price_eur_mwh"};

  static constexpr auto keys() {
    using enum Range;
    return std::to_array<Key<Area>>({
        {"motoring_mw", &Area::motoring_mw, nonnegative, Need::defaulted, Role::measured},
        {"braking_mw", &Area::braking_mw, nonnegative, Need::defaulted, Role::measured},
        {"spill_cost", &Area::spill_cost, nonnegative},
    });
  }

  void formulate(Builder& builder) const;
  void unpack(const ScenarioNode& at, Plan& plan) const;
  void add_costs(const StepData& instant, const Plan& plan, Objective& objective) const;
  void audit(const StepData& instant, const Plan& plan, Audit& audit) const;
  [[nodiscard]] InjectionLimits offer(const StepData& instant, const Plan& plan) const;
  void inject(const StepData& instant, const ScenarioNode& at, double mw, Plan& plan) const;
  void count(const ScenarioNode& at, const Plan& plan, Kpis& kpis) const;
};

}  // namespace railwatt
