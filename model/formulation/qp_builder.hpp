#pragma once

#include <vector>

#include "engine/qp/problem.hpp"
#include "model/formulation/builder.hpp"

namespace railwatt {

/// Where a QP holds the variables of one handle. Positions ascend within each scenario.
struct QpColumns {
  int size = 0;
  int whole = -1;  ///< the first of the variables themselves, or none if only their parts exist
  int above = -1;  ///< the first of their positive parts, if they have parts
  int below = -1;
  int rows = -1;  ///< of an expression, which is no variable but the value of these rows

  [[nodiscard]] int offset(int position, int scenario) const { return scenario * size + position; }
};

/// The problem of one instant as a plain QP, in which no constraint gives way.
struct Program {
  qp::Problem problem;
  qp::Names names;
  std::vector<Output> outputs;     ///< by quantity
  std::vector<QpColumns> columns;  ///< by Variables::first
  std::vector<int> kept_rows;      ///< by the rows as they were stated: their place, or -1
};

/// Writes statements down for all scenarios, as variables and rows with names.
class QpBuilder final : public Builder {
 public:
  /// `step` must outlive it.
  explicit QpBuilder(const StepData& step);

  using Builder::add_coefficient;
  using Builder::set_cost;
  Variables add_variables(const Label& label, Shape shape, Origin origin = {},
                          Source source = Source::plan) override;
  Constraints add_equations(const Label& label, Shape shape) override;
  Expression add_expression(const Label& label, Shape shape) override;
  void add_coefficient(const Constraints& rows, int row, const Variables& variables, int position,
                       double value) override;
  void add_rhs(const Constraints& rows, Formula<double> value) override;
  void set_bounds(const Variables& variables, Formula<Bounds> bounds) override;
  void add_soft_bounds(const Variables& variables, const Constraint& /*constraint*/,
                       Formula<Bounds> bounds) override {
    set_bounds(variables, bounds);
  }
  void set_cost(const Variables& variables, std::initializer_list<CostTerm> terms) override;
  void add_constant(const Variables& variables, CostPart part, Formula<double> cost) override;

  /// Adds to the coefficient of variable t in each row t, with a value for each scenario.
  void add_varying_coefficient(const Constraints& rows, const Variables& variables,
                               Formula<double> value);
  /// Adds weight/2 times the square of each variable to the objective, whatever its probability.
  void add_squares(const Variables& variables, double weight);

  /// Leaves out the rows that constrain nothing at this instant.
  [[nodiscard]] Program finish() &&;

 private:
  struct Row {
    std::string name;
    Bounds bounds;  ///< of its terms less `rhs`
    double rhs = 0;
    bool has_terms = false;
  };

  template <class Visit>
  void for_each_node(const Shape& shape, const Visit& visit) const;
  int add_columns(const Label& label, std::string_view what, const Shape& shape, double lower);
  void make_non_anticipative(const Label& label, std::string_view what, int first, int size);
  void add_entry(int row, int column, double value);
  void narrow(int column, Bounds bounds);

  Program made_;
  std::vector<Row> rows_;
  std::vector<linalg::Triplet> p_;
  std::vector<linalg::Triplet> a_;
};

}  // namespace railwatt
