#pragma once

#include <span>
#include <vector>

#include "model/formulation/builder.hpp"

namespace railwatt {

/// Finds what a plan costs and what gives way in it, whichever method made the plan. It hears the
/// items' statements with the plan's values in place of their variables, and fills in the results
/// that are bound to expressions. Nothing is allocated after construction.
class PlanEvaluator final : public Builder {
 public:
  PlanEvaluator(const Grid& grid, int stages, int scenarios);

  /// A bound on the length of Outcome::relaxed.
  [[nodiscard]] std::size_t most_relaxations() const { return most_relaxations_; }
  [[nodiscard]] std::size_t workspace_bytes() const { return sizeof(double) * values_.capacity(); }

  /// Sets the costs in the plan's outcome, and returns the most by which an expression misses its
  /// bounds. That adds up the residuals of all rows that lead to it.
  double find_costs(const StepData& step, Plan& plan);
  /// Also completes the plan's quantities, and sets its status and its relaxations beyond
  /// `accuracy`. The later stages of a plan that has not `converged` say nothing about those.
  void evaluate(const StepData& step, bool converged, double accuracy, Plan& plan);

  [[nodiscard]] bool computes_results() const override { return true; }
  Variables add_variables(const Label& label, Shape shape, Origin origin, Source source) override;
  Constraints add_equations(const Label& label, Shape shape) override { return {label, shape}; }
  Expression add_expression(const Label& label, Shape shape) override;
  void add_coefficient(const Constraints& rows, int row, const Variables& variables, int position,
                       double value) override;
  void add_coefficient(const Constraints& rows, const Variables& variables, double value,
                       int lag) override;
  void add_rhs(const Constraints& rows, Formula<double> value) override;
  void add_candidates(const Variables& extreme, const Expression& candidates,
                      Formula<double> threshold, engine::FunctionRef<int(int)> position) override;
  void set_bounds(const Variables& variables, Formula<Bounds> bounds) override;
  void add_soft_bounds(const Variables& variables, const Constraint& constraint,
                       Formula<Bounds> bounds) override;
  void set_cost(const Variables& variables, std::initializer_list<CostTerm> terms) override;
  void add_constant(const Variables& variables, CostPart part, Formula<double> cost) override;
  void bind_output(const Item& item, int quantity, const Variables& variables,
                   Portion portion) override;

 private:
  void listen(const StepData& step, Plan& plan, Audit* audit);
  void book(const Shape& shape, int position, CostPart part, double eur_per_hour);
  /// The values of one position, by scenario.
  [[nodiscard]] std::span<double> values(int position);

  double largest_miss_ = 0;
  int positions_ = 0;
  std::vector<double> values_;
  std::size_t most_relaxations_ = 0;
  Plan* plan_ = nullptr;  ///< none while the statements are only counted
  Audit* audit_ = nullptr;
};

}  // namespace railwatt
