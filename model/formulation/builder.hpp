#pragma once

// Each item states its mathematics once, through a Builder. Three kinds of builder listen:
//
//   BlockBuilder    makes the engine's problem,
//   QpBuilder       writes a plain QP with names, for `export` and the method `nested`,
//   PlanEvaluator   finds what a given plan costs, and which constraints it breaks.
//
// Costs are in EUR per hour, so that the multipliers of balances are prices in EUR/MWh.
//
// The engine's pattern is laid out once and refilled at every instant. Statements must therefore
// make the same calls, and each formula must read the same inputs, whatever the instant. State the
// outputs or terms of variables before anything else about them.

#include <initializer_list>
#include <vector>

#include "engine/function_ref.hpp"
#include "model/formulation/step_data.hpp"
#include "model/formulation/variables.hpp"

namespace railwatt {

/// It is evaluated at each position of a handle, with the position's stage, period or index as the
/// node's stage.
template <class Result>
using Formula = engine::FunctionRef<Result(const ScenarioNode&)>;

struct CostTerm {
  CostPart part;
  Formula<Cost> cost;
};

/// How a result quantity is read from a solution.
struct Output {
  Variables variables;
  Portion portion = Portion::whole;
  Constraints priced;  ///< without variables: the cost of raising these rows' right sides
  double factor = 1;   ///< of that price
};

class Builder {
 public:
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;

  [[nodiscard]] const StepData& step() const { return *step_; }
  [[nodiscard]] const Grid& grid() const { return step_->grid; }
  [[nodiscard]] int stages() const { return stages_; }
  [[nodiscard]] Shape each_stage(FirstStage first = FirstStage::free) const {
    return {Axis::stages, stages_, first};
  }
  /// Whether expressions matter that have neither bounds nor costs, but only give a result.
  [[nodiscard]] virtual bool computes_results() const { return false; }

  // Variables and constraints

  /// Free variables without cost.
  virtual Variables add_variables(const Label& label, Shape shape, Origin origin = {},
                                  Source source = Source::plan) = 0;
  /// Rows whose terms sum to their right side.
  virtual Constraints add_equations(const Label& label, Shape shape) = 0;
  virtual Expression add_expression(const Label& label, Shape shape);
  /// A decision for each stage that enters the balance of its area with `sign`.
  Variables add_injection(const Label& label, double sign = 1, Origin origin = {});
  /// The same, named after the result quantity that it gives.
  template <class Kind>
  Variables add_injection(const Kind& asset, typename Kind::Quantity quantity, double sign = 1) {
    const Variables mw = add_injection(label(asset, Kind::quantities[quantity]), sign);
    bind_output(asset, quantity, mw);
    return mw;
  }
  [[nodiscard]] const Constraints& balance(int area);

  /// Adds to one coefficient. The rows and the variables may lie in different zones.
  virtual void add_coefficient(const Constraints& rows, int row, const Variables& variables,
                               int position, double value) = 0;
  /// Adds to the coefficient of variable t - lag in each row t.
  virtual void add_coefficient(const Constraints& rows, const Variables& variables, double value,
                               int lag = 0);
  virtual void add_rhs(const Constraints& rows, Formula<double> value) = 0;
  /// Makes `candidates` less `threshold` count towards a Source::maximum or Source::minimum. Each
  /// counts towards the position of its own stage, or else towards the one that `position` gives.
  virtual void add_candidates(const Variables& extreme, const Expression& candidates,
                              Formula<double> threshold, engine::FunctionRef<int(int)> position);

  virtual void set_bounds(const Variables& variables, Formula<Bounds> bounds) = 0;
  /// Bounds that give way, within the others, if the problem has no solution otherwise. Relative
  /// to the origin, only a finite lower one may differ between scenarios.
  virtual void add_soft_bounds(const Variables& variables, const Constraint& constraint,
                               Formula<Bounds> bounds) = 0;
  /// The regularisation applies to the paper's variables as they get their cost.
  virtual void set_cost(const Variables& variables, std::initializer_list<CostTerm> terms) = 0;
  void set_cost(const Variables& variables, CostPart part, Formula<Cost> cost) {
    set_cost(variables, {{part, cost}});
  }
  /// Adds what the variables cost at their origin.
  virtual void add_constant(const Variables& variables, CostPart part, Formula<double> cost) = 0;

  // Results

  /// A position on another axis than the stages gives its value to all stages that it covers.
  virtual void bind_output(const Item& item, int quantity, const Variables& variables,
                           Portion portion = Portion::whole);
  void bind_price(const Item& item, int quantity, const Constraints& rows, double factor = 1);
  /// The variables that an item has bound to a quantity.
  [[nodiscard]] const Variables& output(const Item& item, int quantity) const {
    return outputs_[item.first_quantity + quantity].variables;
  }
  /// One for each of Grid::quantity_names. It is empty where this builder has nothing to read.
  [[nodiscard]] const std::vector<Output>& outputs() const { return outputs_; }

  /// Lets every item of the grid make its statements.
  void formulate_items();

 protected:
  /// It states the first `stages` of a fan.
  Builder(const Grid& grid, int stages);
  ~Builder() = default;

  /// Starts the statements of one instant, which must outlive them.
  void begin(const StepData& step);

 private:
  const StepData* step_ = nullptr;
  int stages_;
  std::vector<Constraints> balances_;
  std::vector<Output> outputs_;
};

/// The sum of the terms at one node.
[[nodiscard]] Cost total_cost(std::initializer_list<CostTerm> terms, const ScenarioNode& at);

/// The stages that one position of a handle covers. Those of a period may lie outside the horizon.
[[nodiscard]] StageRange stages_of(const StepData& step, const Shape& shape, int position);

}  // namespace railwatt
