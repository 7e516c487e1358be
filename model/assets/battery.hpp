#pragma once

#include "model/assets/storage.hpp"

namespace railwatt {

struct Battery : Asset, Storage {
  InputId power_mw;
  double charge_efficiency = 1;
  double discharge_efficiency = 1;
  double throughput_cost = 0;
  InputId committed;

  static constexpr std::string_view kind = "battery";
  static constexpr std::string_view plural = "batteries";
  enum Quantity { charge, discharge, energy, marginal_value };
  static constexpr std::array<std::string_view, 4> quantities{"charge_mw", "discharge_mw",
                                                              "energy_mwh", "value_eur_mwh"};
  static constexpr int paper_quantities = 3;
  enum Memory { stored };
  static constexpr std::array<std::string_view, 1> states{"energy_mwh"};
  enum Total { throughput, rise, worth };
  static constexpr std::array<TotalSpec, 3> totals{
      {{"battery_throughput_mwh"}, {"stored_rise_mwh", false}, {"stored_rise_eur", false}}};
  static constexpr Constraint energy_limits = limits_named("battery_energy");

  static constexpr auto keys() {
    using enum Range;
    using enum Need;
    using K = Key<Battery>;
    return std::array{
        K{"min_mwh", &Battery::min_mwh, nonnegative, defaulted, Role::level}.beyond_paper(
            InPaper::as_constant),
        K{"max_mwh", &Battery::max_mwh, nonnegative, required},
        K{"power_mw", &Battery::power_mw, nonnegative, required},
        K{"charge_efficiency", &Battery::charge_efficiency, efficiency},
        K{"discharge_efficiency", &Battery::discharge_efficiency, efficiency},
        K{"initial_mwh", &Battery::initial_mwh, any, required},
        K{"terminal_mwh", &Battery::terminal_mwh, any, optional, Role::terminal},
        K{"throughput_cost", &Battery::throughput_cost, nonnegative},
        K{"setpoint_mwh", &Battery::setpoint_mwh, any, optional, Role::level}.day_ahead(
            Planned::afresh),
        K{"tracking_weight", &Battery::tracking_weight, nonnegative}.day_ahead(Planned::afresh),
        K{"energy_value", &Battery::value}.day_ahead(Planned::refined).beyond_paper(),
        K{"committed", &Battery::committed, on_off, defaulted, Role::known, 1}.beyond_paper(),
    };
  }

  void validate(const Grid& grid, const Faults& faults) const { validate_limits(grid, faults); }
  [[nodiscard]] std::optional<std::string> contradiction(InputValues values) const {
    return contradiction_in_limits(values);
  }
  void formulate(Builder& builder) const;
  void break_ties(const StepData& step, Plan& plan) const;
  void audit(const StepData& step, const Plan& plan, Audit& audit) const;
  [[nodiscard]] InjectionLimits injection_limits(const StepData& step, const Plan& plan) const;
  void inject(const StepData& step, const ScenarioNode& at, double mw, Plan& plan) const;
  void follow_injections(const StepData& step, Plan& plan) const;
  void start(State& state) const;
  void advance(const StepData& step, const Plan& plan, State& next) const;
  [[nodiscard]] Bounds plausible(const Grid& /*grid*/, int /*state*/) const {
    return plausible_mwh();
  }
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;
  [[nodiscard]] bool shows(const Grid& grid, int quantity) const;
  void plan_ahead(const StepData& step, const Plan& plan, DayAheadTable& table) const;

  void add_headroom(Builder& builder, const HeadroomRequest& request) const;
  /// By how much one stage raises the stored energy.
  [[nodiscard]] double gain_mwh(double charge_mw, double discharge_mw) const;
  /// The power with which it both charges and discharges.
  [[nodiscard]] double simultaneous_mw(const Plan& plan, int stage, int scenario) const;

 private:
  [[nodiscard]] double limit_mw(const ScenarioNode& at) const;
};

struct Batteries {
  std::vector<Battery> batteries;
};

}  // namespace railwatt
