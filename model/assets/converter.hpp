#pragma once

#include <array>

#include "model/grid/item.hpp"

namespace railwatt {

struct Costs;

/// A link to the public grid. Its power is positive on import.
struct Converter : Asset {
  InputId min_mw;
  InputId max_mw;
  InputId import_price;
  InputId export_price;
  InputId committed;
  InputId schedule_mw;
  InputId peak_target_mw;
  std::optional<double> ramp_mw;
  std::optional<double> previous_mw;
  std::optional<double> delivered_mwh;
  std::optional<double> peak_price;  ///< in place of the grid's
  double peak_so_far_mw = 0;
  double loss_fraction = 0;
  double idle_loss_mw = 0;

  int group = -1;  ///< the position of its balance group, which sets this

  static constexpr std::string_view kind = "converter";
  static constexpr std::string_view plural = "converters";
  enum Quantity { power, loss };
  static constexpr std::array<std::string_view, 2> quantities{"power_mw", "loss_mw"};
  static constexpr int paper_quantities = 1;
  /// While unknown, the first ramp is free and the period's energy so far is as scheduled.
  enum Memory { previous, delivered, peak_so_far };
  static constexpr std::array<std::string_view, 3> states{"previous_mw", "delivered_mwh",
                                                          "peak_so_far_mw"};
  enum Total { imported, exported, peak_import, peak_excess, lost };
  static constexpr std::array<TotalSpec, 5> totals{{{"import_mwh"},
                                                    {"export_mwh"},
                                                    {"peak_import_mw", false},
                                                    {"peak_excess_mw", false},
                                                    {"loss_mwh"}}};

  static constexpr Constraint market_energy{
      .name = "market_energy",
      .unit = "MWh",
      .priority = Priority::market_energy,
      .too_low = R"(converter "{id}" draws {size} less than was cleared for the settlement period)",
      .too_high =
          R"(converter "{id}" draws {size} more than was cleared for the settlement period)",
      .adds_up = true,
      .scale = stage_hours};

  static constexpr auto keys() {
    using enum Range;
    using enum Need;
    using K = Key<Converter>;
    return std::array{
        K{"min_mw", &Converter::min_mw, nonpositive},
        K{"max_mw", &Converter::max_mw, nonnegative, required},
        K{"import_price", &Converter::import_price, any, required},
        K{"export_price", &Converter::export_price, any},
        K{"committed", &Converter::committed, on_off, defaulted, Role::known, 1},
        K{"schedule_mw", &Converter::schedule_mw, any, optional, Role::schedule}.day_ahead(
            Planned::afresh),
        K{"peak_target_mw", &Converter::peak_target_mw, nonnegative, optional}.day_ahead(
            Planned::refined),
        K{"ramp_mw", &Converter::ramp_mw, nonnegative, optional},
        K{"previous_mw", &Converter::previous_mw, any, optional},
        K{"delivered_mwh", &Converter::delivered_mwh, any, optional},
        K{"peak_price", &Converter::peak_price, nonnegative, optional}.beyond_paper(),
        K{"peak_so_far_mw", &Converter::peak_so_far_mw, nonnegative}.beyond_paper(),
        K{"loss_fraction", &Converter::loss_fraction, nonnegative}.beyond_paper(),
        K{"idle_loss_mw", &Converter::idle_loss_mw, nonnegative}.beyond_paper(),
    };
  }

  void validate(const Grid& grid, const Faults& faults) const;
  [[nodiscard]] std::optional<std::string> contradiction(InputValues value) const;
  void formulate(Builder& builder) const;
  void derive(const StepData& step, const ScenarioNode& at, Plan& plan) const;
  [[nodiscard]] InjectionLimits injection_limits(const StepData& step, const Plan& plan) const;
  void inject(const StepData& step, const ScenarioNode& at, double mw, Plan& plan) const;
  void start(State& state) const;
  void advance(const StepData& step, const Plan& plan, State& next) const;
  void skip(const Grid& grid, Gap gap, State& state) const;
  [[nodiscard]] Bounds plausible(const Grid& grid, int state) const;
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;
  [[nodiscard]] bool shows(const Grid& grid, int quantity) const;
  void plan_ahead(const StepData& step, const Plan& plan, DayAheadTable& table) const;

  [[nodiscard]] Bounds range_mw(const ScenarioNode& at) const;
  [[nodiscard]] double loss_mw(const ScenarioNode& at, double power_mw) const;
  /// In the settlement period that holds the instant.
  [[nodiscard]] double delivered_so_far_mwh(const StepData& step) const;
  /// In a day-ahead plan, whose rows may begin before its first stage.
  [[nodiscard]] double planned_mw(const StepData& step, const Plan& plan, int stage) const;
  void add_headroom(Builder& builder, const HeadroomRequest& request) const;

 private:
  /// Zero where no peak is charged.
  [[nodiscard]] double price_of_peak(const Costs& costs) const;
  /// The import up to which no further peak is charged.
  [[nodiscard]] double free_import_mw(const StepData& step, const ScenarioNode& at) const;
  [[nodiscard]] Ramp ramp(const State& state) const;
  void formulate_peak(Builder& builder, const Variables& exchange) const;
  void formulate_schedule(Builder& builder, const Variables& exchange) const;
};

struct Converters {
  std::vector<Converter> converters;
};

}  // namespace railwatt
