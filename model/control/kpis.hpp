#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "model/formulation/step_data.hpp"

namespace railwatt {

/// Running totals over applied first stages. Nothing that was only planned enters them.
struct Kpis {
  /// A total that is summed over all items, and so outlives any of them.
  struct Sum {
    std::string_view name;
    double value = 0;
  };

  Kpis() = default;
  explicit Kpis(const Grid& grid);

  /// Adds the first stage of `plan`, which was made from `step`.
  void add(const StepData& step, const Plan& plan);

  int steps = 0;
  int relaxed_steps = 0;
  int stopped_steps = 0;
  CostByPart costs;
  std::vector<Sum> sums;       ///< one for each name of a grid-wide total
  std::vector<double> totals;  ///< one for each of Grid::total_names

  [[nodiscard]] double dispatch_cost_eur() const {
    return costs[CostPart::grid] + costs[CostPart::plant];
  }
  /// Zero for a name that no kind has.
  [[nodiscard]] double sum(std::string_view name) const;

  template <class Kind>
  [[nodiscard]] double& operator()(const Kind& item, typename Kind::Total which) {
    return totals[item.first_total + which];
  }
  template <class Kind>
  [[nodiscard]] double operator()(const Kind& item, typename Kind::Total which) const {
    return totals[item.first_total + which];
  }

  /// Adds one stage at this power to an item's energy.
  template <class Kind>
  void add_power(const Kind& item, typename Kind::Total which, double mw) {
    (*this)(item, which) += stage_hours * mw;
    add_to_sum(Kind::totals[which].name, stage_hours * mw);
  }
  /// Keeps the highest value of an item's total.
  template <class Kind>
  void keep_highest(const Kind& item, typename Kind::Total which, double value) {
    (*this)(item, which) = std::max((*this)(item, which), value);
  }

 private:
  void add_to_sum(std::string_view name, double value);
};

/// Braking energy that the trains offered, and the part that the grid took.
struct Recovery {
  double available_mwh = 0;
  double recovered_mwh = 0;

  [[nodiscard]] double spilled_mwh() const { return available_mwh - recovered_mwh; }
  [[nodiscard]] std::optional<double> ratio() const {
    return available_mwh > 0 ? std::optional(recovered_mwh / available_mwh) : std::nullopt;
  }
};

[[nodiscard]] Recovery recovery_of(const Kpis& kpis);

}  // namespace railwatt
