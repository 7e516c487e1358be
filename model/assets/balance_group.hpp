#pragma once

#include "model/grid/item.hpp"

namespace railwatt {

struct Period;

/// Converters that are settled together against one position. In each settlement period, energy
/// beyond the position costs the short premium, and energy below it the long premium. Trades change
/// the position of a period until its gate closes.
struct BalanceGroup : Item {
  IdList converters;
  InputId schedule_mw;
  InputId short_premium;
  InputId long_premium;
  InputId trading_cost;

  // Found by complete().
  int area = 0;  ///< whose zone adds the converters' power up
  std::vector<int> members;
  /// Further states hold the MWh that have been bought for each period from the present one on.
  int first_trade = 0;
  int kept_trades = 0;

  static constexpr std::string_view kind = "balance_group";
  static constexpr std::string_view plural = "balance_groups";
  /// `trade` is decided now, for the period whose gate is about to close. `later_trade` is what
  /// each scenario expects to trade for the stage's own period, if that gate closes later.
  enum Quantity { position, imbalance, trade, later_trade };
  static constexpr std::array<std::string_view, 4> quantities{"position_mw", "imbalance_mw",
                                                              "trade_mwh", "later_trade_mwh"};
  enum Memory { booked };  ///< what the present period's imbalance has added to the total cost
  static constexpr std::array<std::string_view, 1> states{"imbalance_booked_eur"};
  enum Total { short_energy, long_energy, bought, sold };
  static constexpr std::array<TotalSpec, 4> totals{
      {{"short_mwh", false}, {"long_mwh", false}, {"bought_mwh", false}, {"sold_mwh", false}}};

  /// The day-ahead plan makes the position, so it knows neither imbalance nor trades.
  static constexpr auto keys() {
    using enum Range;
    using enum Need;
    using K = Key<BalanceGroup>;
    const auto settled = [](std::string_view name, InputId BalanceGroup::* member, Range range,
                            Need need) {
      return K{name, member, range, need, Role::settled}.day_ahead(Planned::afresh);
    };
    return std::array{
        K{"converters", &BalanceGroup::converters},
        settled("schedule_mw", &BalanceGroup::schedule_mw, any, required),
        settled("short_premium", &BalanceGroup::short_premium, nonnegative, required),
        settled("long_premium", &BalanceGroup::long_premium, nonnegative, required),
        settled("trading_cost", &BalanceGroup::trading_cost, nonnegative, optional),
    };
  }

  void complete(Grid& grid);
  void validate(const Grid& grid, const Faults& faults) const;
  void couple(Builder& builder) const;
  void derive(const StepData& step, const ScenarioNode& at, Plan& plan) const;
  void start(State& state) const;
  void advance(const StepData& step, const Plan& plan, State& next) const;
  void skip(const Grid& grid, Gap gap, State& state) const;
  void count(const StepData& step, const Plan& plan, Kpis& kpis) const;
  [[nodiscard]] bool shows(const Grid& /*grid*/, int quantity) const { return quantity < trade; }
  void plan_ahead(const StepData& step, const Plan& plan, DayAheadTable& table) const;

  /// Its position in the present period, from that period's beginning up to a stage.
  [[nodiscard]] double position_until_mwh(const StepData& step, int stage) const;

 private:
  void formulate_trades(Builder& builder, const Constraints& deviation) const;
  [[nodiscard]] double traded_mwh(const State& state, std::int64_t period) const;
  [[nodiscard]] double largest_trade_mwh(const StepData& step, const Period& period) const;
  [[nodiscard]] double imbalance_after_first_stage_mwh(const StepData& step,
                                                       const Plan& plan) const;
  [[nodiscard]] double premium_eur(const StepData& step, double imbalance_mwh) const;
};

struct BalanceGroups {
  std::vector<BalanceGroup> balance_groups;
};

}  // namespace railwatt
