#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "model/formulation/scenario_node.hpp"
#include "model/grid/grid.hpp"

namespace railwatt {

enum class Status {
  optimal,
  relaxed,  ///< the paper's problem has no solution, and constraints gave way
  stopped,  ///< a limit ended the solve
};

[[nodiscard]] constexpr std::string_view name(Status status) {
  return std::to_array<std::string_view>(
      {"optimal", "relaxed", "stopped"})[static_cast<int>(status)];
}

/// The constraints that may give way, from the first to do so to the last.
enum class Constraint { terminal_energy, battery_energy, market_energy, ramp, load };
inline constexpr int constraint_count = 5;

[[nodiscard]] constexpr std::string_view name(Constraint constraint) {
  return std::to_array<std::string_view>({"terminal_energy", "battery_energy", "market_energy",
                                          "ramp", "load"})[static_cast<int>(constraint)];
}

[[nodiscard]] constexpr std::string_view unit(Constraint constraint) {
  return constraint >= Constraint::ramp ? "MW" : "MWh";
}

/// One constraint that gave way at one item and time.
struct Relaxation {
  Constraint constraint = Constraint::load;
  std::string_view id;  ///< refers into the grid
  /// The stage's start; for market energy the period's start, for battery energy the moment at
  /// which it is outside its limits, and for terminal energy the horizon's end.
  Time time{};
  /// Value minus bound in the worst scenario: negative for too little energy, a fall that is too
  /// steep or load that is not supplied.
  double size = 0;
  double probability = 0;  ///< of the scenarios in which it gives way
  bool applied = false;    ///< it is a fact once the first stage is applied, not just foreseen
};

/// Expected cost over the horizon, without the regularisation.
struct Objective {
  double grid_eur = 0;
  double plant_eur = 0;
  double battery_eur = 0;
  double tracking_eur = 0;
  double curtailment_eur = 0;
  double spill_eur = 0;
  double loss_eur = 0;
  double peak_eur = 0;

  [[nodiscard]] double total_eur() const {
    return grid_eur + plant_eur + battery_eur + tracking_eur + curtailment_eur + spill_eur +
           loss_eur + peak_eur;
  }
};

/// How the solve of one instant went.
struct Outcome {
  Status status = Status::stopped;
  Objective objective;
  int iterations = 0;
  int factorisations = 0;
  double solve_seconds = 0;    ///< building the problem, factorising and iterating
  double primal_residual = 0;  ///< MW or MWh
  double dual_residual = 0;    ///< EUR/MWh
  double gap = 0;              ///< estimated distance from the optimum, relative to the cost
  /// The most that one battery charges and discharges at once anywhere in the plan.
  double simultaneous_mw = 0;
  std::vector<Relaxation> relaxed;
};

/// The decisions of one instant: each of Grid::quantity_names by stage and scenario.
struct Plan {
  int stages = 0;
  int scenarios = 0;
  std::vector<double> values;
  Outcome outcome;

  [[nodiscard]] double& operator()(int quantity, int stage, int scenario) {
    return values[place(quantity, stage, scenario)];
  }
  [[nodiscard]] double operator()(int quantity, int stage, int scenario) const {
    return values[place(quantity, stage, scenario)];
  }
  template <class Kind>
  [[nodiscard]] double& operator()(const Kind& item, typename Kind::Quantity which, int stage,
                                   int scenario) {
    return (*this)(item.first_quantity + which, stage, scenario);
  }
  template <class Kind>
  [[nodiscard]] double operator()(const Kind& item, typename Kind::Quantity which, int stage,
                                  int scenario) const {
    return (*this)(item.first_quantity + which, stage, scenario);
  }
  template <class Kind>
  [[nodiscard]] double& operator()(const Kind& item, typename Kind::Quantity which,
                                   const ScenarioNode& at) {
    return (*this)(item, which, at.stage(), at.scenario());
  }
  template <class Kind>
  [[nodiscard]] double operator()(const Kind& item, typename Kind::Quantity which,
                                  const ScenarioNode& at) const {
    return (*this)(item, which, at.stage(), at.scenario());
  }

  /// One quantity, by stage and then by scenario.
  [[nodiscard]] std::span<double> all(int quantity) {
    return {&(*this)(quantity, 0, 0), place(1, 0, 0)};
  }

 private:
  [[nodiscard]] std::size_t place(int quantity, int stage, int scenario) const {
    return (static_cast<std::size_t>(quantity) * stages + stage) * scenarios + scenario;
  }
};

}  // namespace railwatt
