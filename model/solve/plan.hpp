#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "model/formulation/cost.hpp"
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

/// How the solve of one instant went.
struct Outcome {
  Status status = Status::stopped;
  CostByPart objective;         ///< expected over the horizon, without the regularisation
  CostByPart first_stage_cost;  ///< the share of it that stage 0 bears by itself
  int iterations = 0;
  int factorisations = 0;
  double solve_seconds = 0;    ///< building the problem, factorising and iterating
  double primal_residual = 0;  ///< MW or MWh
  double dual_residual = 0;    ///< EUR/MWh
  double gap = 0;              ///< estimated distance from the optimum, relative to the cost
  /// The most that one battery charges and discharges at once anywhere in the plan.
  double simultaneous_mw = 0;
  std::vector<Relaxation> relaxed;
  /// By line, where contingencies are screened: the first stage in which its loss would split the
  /// grid, or else `never`.
  std::vector<int> splitting_stages;

  static constexpr int never = std::numeric_limits<int>::max();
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

  /// One quantity in the stages from `begin` up to `end`, by stage and then by scenario.
  [[nodiscard]] std::span<double> slice(int quantity, int begin, int end) {
    return std::span(values).subspan(place(quantity, begin, 0), place(0, end - begin, 0));
  }
  [[nodiscard]] std::span<const double> slice(int quantity, int begin, int end) const {
    return std::span(values).subspan(place(quantity, begin, 0), place(0, end - begin, 0));
  }

 private:
  [[nodiscard]] std::size_t place(int quantity, int stage, int scenario) const {
    return (static_cast<std::size_t>(quantity) * stages + stage) * scenarios + scenario;
  }
};

}  // namespace railwatt
