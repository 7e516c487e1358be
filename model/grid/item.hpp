#pragma once

// What all kinds of item have in common: areas, lines, assets, and those that bind several assets.

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "engine/bounds.hpp"
#include "engine/function_ref.hpp"
#include "model/formulation/constraint.hpp"
#include "model/grid/key.hpp"

namespace railwatt {

class Audit;
class Builder;
class DayAheadTable;
class ScenarioNode;
struct Constraints;
struct Faults;
struct Grid;
struct HeadroomRequest;
struct Kpis;
struct Label;
struct Plan;
struct Ramp;
struct State;
struct StepData;
struct Variables;

using engine::Bounds;
using engine::infinity;

/// The value of each input at one time.
using InputValues = engine::FunctionRef<double(InputId)>;

/// Instants that were not dispatched.
struct Gap {
  Time begin{};
  Time end{};  ///< the instant that is dispatched next
};

/// A running total that each item of a kind keeps over the applied stages.
struct TotalSpec {
  std::string_view name;
  bool grid_wide = true;  ///< its sum over all items is a figure of the run as well
};

/// A kind derives from this class, and hides those members for which the default is not enough.
/// The concept ItemKind checks that it does so with the right signatures.
struct Item {
  std::string id;
  int first_quantity = 0;  ///< where its quantities start in Grid::quantity_names
  int first_state = 0;     ///< where its states start in Grid::state_names
  int first_total = 0;     ///< where its totals start in Grid::total_names

  static constexpr std::array<std::string_view, 0> states{};
  static constexpr std::array<TotalSpec, 0> totals{};
  /// How many of its first quantities the paper's model has; none if it lacks the whole kind.
  static constexpr int paper_quantities = 0;

  // The case

  /// Looks up the items that it names, once the grid has them all.
  void complete(Grid& /*grid*/) {}
  /// Reports what is wrong beyond the range of each key.
  void validate(const Grid& /*grid*/, const Faults& /*faults*/) const {}
  /// How its series contradict each other at one time, if they do. The text begins with a key.
  /// An unknown value contradicts nothing.
  [[nodiscard]] std::optional<std::string> contradiction(InputValues /*value*/) const { return {}; }

  // The problem of one instant

  /// States its variables, constraints and costs.
  void formulate(Builder& /*builder*/) const {}
  /// States those that involve the variables of other items, after all have been formulated.
  void couple(Builder& /*builder*/) const {}
  /// Chooses among optimal plans that differ only in its own quantities.
  void break_ties(const StepData& /*step*/, Plan& /*plan*/) const {}
  /// Fills in the quantities that merely follow from others.
  void derive(const StepData& /*step*/, const ScenarioNode& /*at*/, Plan& /*plan*/) const {}
  /// Reports a broken constraint that its statements do not show.
  void audit(const StepData& /*step*/, const Plan& /*plan*/, Audit& /*audit*/) const {}

  // From one instant to the next

  /// Makes its first stage agree exactly with what the assets inject there.
  void follow_injections(const StepData& /*step*/, Plan& /*plan*/) const {}
  /// Gives its states their values at the case's start.
  void start(State& /*state*/) const {}
  /// Gives them their values after the plan's first stage.
  void advance(const StepData& /*step*/, const Plan& /*plan*/, State& /*next*/) const {}
  /// Carries them over instants that were not dispatched.
  void skip(const Grid& /*grid*/, Gap /*gap*/, State& /*state*/) const {}
  /// A reading of a state outside these bounds is taken for a mistake.
  [[nodiscard]] Bounds plausible(const Grid& /*grid*/, int /*state*/) const {
    return {-infinity, infinity};
  }

  // Results

  /// Adds the plan's first stage to its totals, and any cost that no single stage bears.
  void count(const StepData& /*step*/, const Plan& /*plan*/, Kpis& /*kpis*/) const {}
  /// Whether a quantity beyond the paper's is a column of the results.
  [[nodiscard]] bool shows(const Grid& /*grid*/, int /*quantity*/) const { return true; }
  /// Adds its columns to the day-ahead plan.
  void plan_ahead(const StepData& /*step*/, const Plan& /*plan*/, DayAheadTable& /*table*/) const {}
};

/// What an asset can feed into its area in the first stage. Zero is always within `hard`.
struct InjectionLimits {
  double planned_mw = 0;
  Bounds hard;
  Bounds soft = hard;  ///< to leave it is to break a constraint of this `priority`
  Priority priority = Priority::ramp;
};

/// An item that feeds into the balance of one area.
struct Asset : Item {
  int area = 0;
};

}  // namespace railwatt
