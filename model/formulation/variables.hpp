#pragma once

// The handles that a Builder gives out. Each stands for a row of variables or constraints, as a
// rule one for each stage, and for these in all scenarios.

#include <algorithm>
#include <string_view>

#include "model/formulation/scenario_node.hpp"

namespace railwatt {

/// Whose variables or constraints these are. They are exported as <id>.<what>[<stage>,<scenario>].
struct Label {
  std::string_view kind;
  std::string_view id;
  std::string_view what;
  int area = -1;  ///< whose zone holds them
  bool regularised = false;
  /// Names for the positive and the negative part of a variable whose cost has a kink at zero. If
  /// `what` is empty, an export holds only these.
  std::string_view above;
  std::string_view below;
  std::string_view partner;  ///< the id of another item, exported in front of `what`

  [[nodiscard]] Label with_parts(std::string_view positive, std::string_view negative) const {
    Label label = *this;
    label.above = positive;
    label.below = negative;
    return label;
  }
};

template <class Kind>
[[nodiscard]] Label label(const Kind& item, std::string_view what) {
  return {Kind::kind, item.id, what, item.area, Kind::paper_quantities > 0};
}

/// What the positions in a handle count.
enum class Axis {
  stages,
  periods,  ///< settlement periods, from the one that holds the instant
  none,     ///< each belongs to the whole horizon
};

/// Whether the first position has the same value in all scenarios.
enum class FirstStage {
  decided,  ///< it must, because it is applied before anyone knows which scenario comes true
  implied,  ///< it has, as a result of other decisions
  free,
};

struct Shape {
  Axis axis = Axis::stages;
  int size = 0;
  FirstStage first = FirstStage::free;
  int first_stage = 0;  ///< of position 0, on the axis of stages
};

/// The value from which a variable's cost is counted. The engine holds the distance from it, so it
/// also serves to keep numbers small.
struct Origin {
  InputId input;
  double constant = 0;

  [[nodiscard]] bool is_zero() const { return !input && constant == 0; }
  [[nodiscard]] double operator()(const ScenarioNode& at) const {
    return input ? at(input) : constant;
  }
};

/// Where the values of variables come from, when only a plan is at hand.
enum class Source {
  plan,     ///< the quantities that they are bound to
  sum,      ///< the terms of their Expression
  maximum,  ///< the largest of their candidates, and at least zero
  minimum,  ///< the smallest of their candidates
};

struct Variables {
  Label label;
  Shape shape;
  Origin origin;
  Source source = Source::plan;
  int first = -1;  ///< its meaning is the builder's own

  explicit operator bool() const { return shape.size > 0; }
};

struct Constraints {
  Label label;
  Shape shape;
  int first = -1;  ///< its meaning is the builder's own
};

/// Variables that equal the terms of some rows, less their right sides. To bound them is to state
/// inequalities.
struct Expression {
  Constraints rows;
  Variables value;
};

/// The part of a variable that a result quantity holds.
enum class Portion {
  whole,
  up_to_origin,
  above_origin,
  below_origin,  ///< as a positive number
};

[[nodiscard]] inline double portion_of(Portion portion, double origin, double distance) {
  if (portion == Portion::whole) return origin + distance;
  if (portion == Portion::up_to_origin) return origin + std::min(distance, 0.0);
  return std::max(0.0, portion == Portion::above_origin ? distance : -distance);
}

}  // namespace railwatt
