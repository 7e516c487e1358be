#pragma once

#include "model/grid/item.hpp"

namespace railwatt {

/// What batteries and reservoirs have in common: an energy within limits, with a goal for it.
struct Storage {
  InputId min_mwh;
  double max_mwh = 0;
  double initial_mwh = 0;
  InputId terminal_mwh;
  InputId setpoint_mwh;  ///< zero when absent
  double tracking_weight = 0;
  InputId value;  ///< of each MWh that is left at the horizon's end

  static constexpr Constraint terminal_energy{
      "terminal_energy", "MWh", Priority::terminal_energy, Timing::horizon_end,
      R"({kind} "{id}" ends the horizon {size} below its terminal energy)"};

  /// The constraint on the energy's limits, under the name that a kind gives it.
  [[nodiscard]] static constexpr Constraint limits_named(std::string_view name) {
    return {name,
            "MWh",
            Priority::storage,
            Timing::end,
            R"({kind} "{id}" is {size} below its minimum energy)",
            R"({kind} "{id}" is {size} above its maximum energy)"};
  }

  /// Its minimum at the end of a stage, and after the last one its terminal energy too.
  [[nodiscard]] double least_wanted_mwh(const ScenarioNode& at, bool is_last) const;

 protected:
  void validate_limits(const Grid& grid, const Faults& faults) const;
  [[nodiscard]] std::optional<std::string> contradiction_in_limits(InputValues values) const;
  [[nodiscard]] Bounds plausible_mwh() const;

  /// The limits that hold throughout the horizon.
  [[nodiscard]] Bounds lasting_limits_mwh(const StepData& step) const;
  /// Those, widened to hold a measurement outside them. The energy never leaves this range.
  [[nodiscard]] Bounds reach_mwh(const StepData& step, double measured_mwh) const;

  /// How far a measurement lies beyond the limits, with its sign.
  [[nodiscard]] double measured_excess_mwh(const StepData& step, double measured_mwh) const;

  /// States the limits and costs of `energy`, the variables for the end of each stage, and adds
  /// their rise in each stage to `dynamics`.
  void formulate_energy(Builder& builder, const Variables& energy, const Constraints& dynamics,
                        double measured_mwh, const Constraint& limits) const;

  /// Reports a measurement outside the limits.
  void audit_measurement(const StepData& step, const Label& label, double measured_mwh,
                         const Constraint& limits, Audit& audit) const;

  /// Adds one stage's rise to the run's, and values all of that at the present value.
  void count_rise(const StepData& step, double stage_rise_mwh, double& rise_mwh, double& rise_eur,
                  Kpis& kpis) const;

  /// Adds the planned energy and its marginal value, two quantities of `item`, to the day-ahead
  /// plan. The value's column is named `value_key`.
  void plan_energy(const Item& item, int energy, int marginal_value, std::string_view value_key,
                   const Plan& plan, DayAheadTable& table) const;
};

/// A warning for each store that a run leaves below its terminal energy.
[[nodiscard]] std::vector<std::string> terminal_energy_warnings(const Grid& grid,
                                                                const State& state, Time end);

}  // namespace railwatt
