#pragma once

#include "model/assets/storage.hpp"

namespace railwatt {

/// Water, counted in the MWh that it generates. Its release is what its plants draw, less what they
/// pump back, plus what is spilled:
///
///     E' = E + Δ (inflow + Σ factor · release of each reservoir upstream - release)
struct Reservoir : Item, Storage {
  InputId inflow_mw;
  std::string downstream;
  double downstream_factor = 1;

  // Found by complete(), as positions in the grid's lists.
  int area = 0;  ///< whose zone holds its variables
  int below = -1;
  std::vector<int> above;
  std::vector<int> plants;

  static constexpr std::string_view kind = "reservoir";
  static constexpr std::string_view plural = "reservoirs";
  enum Quantity { energy, spill, marginal_value, release };
  static constexpr std::array<std::string_view, 4> quantities{"energy_mwh", "spill_mw",
                                                              "value_eur_mwh", "release_mw"};
  enum Memory { stored };
  static constexpr std::array<std::string_view, 1> states{"energy_mwh"};
  enum Total { spilled, rise, worth };
  static constexpr std::array<TotalSpec, 3> totals{
      {{"spill_mwh", false}, {"stored_rise_mwh", false}, {"stored_rise_eur", false}}};
  static constexpr Constraint energy_limits = limits_named("reservoir_energy");

  static constexpr auto keys() {
    using enum Range;
    using enum Need;
    using K = Key<Reservoir>;
    return std::array{
        K{"min_mwh", &Reservoir::min_mwh, nonnegative, defaulted, Role::level},
        K{"max_mwh", &Reservoir::max_mwh, nonnegative, required},
        K{"initial_mwh", &Reservoir::initial_mwh, any, required},
        K{"inflow_mw", &Reservoir::inflow_mw, nonnegative},
        K{"water_value", &Reservoir::value}.day_ahead(Planned::refined),
        K{"terminal_mwh", &Reservoir::terminal_mwh, any, optional, Role::terminal},
        K{"setpoint_mwh", &Reservoir::setpoint_mwh, any, optional, Role::level}.day_ahead(
            Planned::afresh),
        K{"tracking_weight", &Reservoir::tracking_weight, nonnegative}.day_ahead(Planned::afresh),
        K{"downstream", &Reservoir::downstream},
        K{"downstream_factor", &Reservoir::downstream_factor, nonnegative},
    };
  }

  void complete(Grid& grid);
  void validate(const Grid& grid, const Faults& faults) const;
  [[nodiscard]] std::optional<std::string> contradiction(InputValues values) const {
    return contradiction_in_limits(values);
  }
  void formulate(Builder& builder) const;
  void couple(Builder& builder) const;
  void break_ties(const StepData& step, Plan& plan) const;
  void audit(const StepData& step, const Plan& plan, Audit& audit) const;
  void follow_injections(const StepData& step, Plan& plan) const;
  void start(State& state) const;
  void advance(const StepData& step, const Plan& plan, State& next) const;
  [[nodiscard]] Bounds plausible(const Grid& /*grid*/, int /*state*/) const {
    return plausible_mwh();
  }
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;
  [[nodiscard]] bool shows(const Grid& /*grid*/, int quantity) const { return quantity != release; }
  void plan_ahead(const StepData& step, const Plan& plan, DayAheadTable& table) const;

  /// The share of their ratings at which its own turbines, and the pumps of the reservoirs above,
  /// can all run through the first stage without emptying it.
  [[nodiscard]] double sustainable_share(const StepData& step) const;
  /// What its plants take from it, less what they pump into it.
  [[nodiscard]] double drawn_mw(const Grid& grid, const Plan& plan, int stage, int scenario) const;
  using Storage::reach_mwh;

  static constexpr double least_spill_mw = 0.01;  ///< less is the residual of a row

 private:
  static constexpr std::size_t longest_cascade = 100;

  void formulate_spill(Builder& builder) const;
  [[nodiscard]] Bounds release_range_mw(const StepData& step, const ScenarioNode& at) const;
  void postpone_spill(const StepData& step, Plan& plan) const;
  void postpone_spill_from_below(const StepData& step, Plan& plan) const;
  void settle_first_stage(const StepData& step, Plan& plan) const;
};

struct Reservoirs {
  std::vector<Reservoir> reservoirs;
};

}  // namespace railwatt
