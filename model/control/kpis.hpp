#pragma once

#include <optional>
#include <vector>

#include "model/scenarios/fan.hpp"
#include "model/solve/plan.hpp"

namespace railwatt {

/// Braking energy that the trains offered, and the part that the grid took.
struct Recovery {
  double available_mwh = 0;
  double recovered_mwh = 0;

  [[nodiscard]] double spilled_mwh() const { return available_mwh - recovered_mwh; }
  [[nodiscard]] std::optional<double> ratio() const {
    return available_mwh > 0 ? std::optional(recovered_mwh / available_mwh) : std::nullopt;
  }
};

/// Running totals over applied first stages. Nothing that was only planned enters them.
struct Kpis {
  Kpis() = default;
  explicit Kpis(const Grid& grid);

  /// Adds the first stage of `plan`.
  void add(const Grid& grid, const Fan& fan, const Plan& plan);

  int steps = 0;
  int relaxed_steps = 0;
  int stopped_steps = 0;
  double grid_cost_eur = 0;
  double plant_cost_eur = 0;
  double import_mwh = 0;
  double export_mwh = 0;
  double battery_throughput_mwh = 0;
  double curtailed_mwh = 0;
  double motoring_mwh = 0;
  double unserved_mwh = 0;
  std::vector<Recovery> recovery;        ///< by area
  std::vector<double> peak_import_mw;    ///< by converter
  std::vector<double> line_utilisation;  ///< by line: the largest |flow| / limit

  [[nodiscard]] double dispatch_cost_eur() const { return grid_cost_eur + plant_cost_eur; }
  [[nodiscard]] Recovery total_recovery() const;
};

}  // namespace railwatt
