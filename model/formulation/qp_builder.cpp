#include "model/formulation/qp_builder.hpp"

#include <fmt/core.h>

#include <utility>

namespace railwatt {
namespace {

std::string exported_name(const Label& label, std::string_view what, int index, int scenario) {
  return fmt::format("{}.{}{}{}[{},{}]", label.id, label.partner, label.partner.empty() ? "" : ".",
                     what, index, scenario);
}

/// A settlement period goes by its first stage within the horizon.
int exported_index(const StepData& step, const Shape& shape, int position) {
  return shape.axis == Axis::none ? position : std::max(stages_of(step, shape, position).begin, 0);
}

}  // namespace

QpBuilder::QpBuilder(const StepData& step) : Builder(step.grid, step.fan.stages()) {
  begin(step);
}

/// Calls visit(offset, position, node), in the order of the offsets.
template <class Visit>
void QpBuilder::for_each_node(const Shape& shape, const Visit& visit) const {
  for (int m = 0, offset = 0; m < step().fan.scenarios(); ++m) {
    for (int k = 0; k < shape.size; ++k) visit(offset++, k, step().at(shape.first_stage + k, m));
  }
}

int QpBuilder::add_columns(const Label& label, std::string_view what, const Shape& shape,
                           double lower) {
  if (what.empty()) return -1;
  qp::Problem& problem = made_.problem;
  const int first = problem.variables();
  for_each_node(shape, [&](int, int k, const ScenarioNode& at) {
    made_.names.variables.push_back(
        exported_name(label, what, exported_index(step(), shape, k), at.scenario()));
    problem.q.push_back(0);
    problem.lower.push_back(lower);
    problem.upper.push_back(infinity);
  });
  return first;
}

void QpBuilder::make_non_anticipative(const Label& label, std::string_view what, int first,
                                      int size) {
  for (int m = 1; m < step().fan.scenarios(); ++m) {
    const auto row = static_cast<int>(rows_.size());
    rows_.push_back({exported_name(label, fmt::format("common_{}", what), 0, m)});
    add_entry(row, first + m * size, 1);
    add_entry(row, first, -1);
  }
}

Variables QpBuilder::add_variables(const Label& label, Shape shape, Origin origin, Source source) {
  const QpColumns columns{shape.size, add_columns(label, label.what, shape, -infinity),
                          add_columns(label, label.above, shape, 0),
                          add_columns(label, label.below, shape, 0)};
  if (shape.first == FirstStage::decided && columns.whole >= 0) {
    make_non_anticipative(label, label.what, columns.whole, shape.size);
  } else if (shape.first == FirstStage::decided) {
    make_non_anticipative(label, label.above, columns.above, shape.size);
    make_non_anticipative(label, label.below, columns.below, shape.size);
  }
  if (columns.whole >= 0 && columns.above >= 0) {
    Label split = label;
    split.what = "split";
    const int first = add_equations(split, shape).first;
    for_each_node(shape, [&](int offset, int, const ScenarioNode&) {
      add_entry(first + offset, columns.whole + offset, 1);
      add_entry(first + offset, columns.above + offset, -1);
      add_entry(first + offset, columns.below + offset, 1);
    });
  }
  made_.columns.push_back(columns);
  return {label, shape, origin, source, static_cast<int>(made_.columns.size()) - 1};
}

Constraints QpBuilder::add_equations(const Label& label, Shape shape) {
  const auto first = static_cast<int>(rows_.size());
  for_each_node(shape, [&](int, int k, const ScenarioNode& at) {
    rows_.push_back(
        {exported_name(label, label.what, exported_index(step(), shape, k), at.scenario())});
  });
  return {label, shape, first};
}

/// Only an expression that has parts can bear a cost, and only such a one needs variables.
Expression QpBuilder::add_expression(const Label& label, Shape shape) {
  if (!label.above.empty()) return Builder::add_expression(label, shape);
  const Constraints rows = add_equations(label, shape);
  for (std::size_t i = rows.first; i < rows_.size(); ++i) rows_[i].bounds = {-infinity, infinity};
  made_.columns.push_back({.size = shape.size, .rows = rows.first});
  return {rows, {label, shape, {}, Source::sum, static_cast<int>(made_.columns.size()) - 1}};
}

void QpBuilder::add_entry(int row, int column, double value) {
  if (value == 0) return;
  a_.push_back({row, column, value});
  rows_[row].has_terms = true;
}

void QpBuilder::add_coefficient(const Constraints& rows, int row, const Variables& variables,
                                int position, double value) {
  const QpColumns& columns = made_.columns[variables.first];
  for (int m = 0; m < step().fan.scenarios(); ++m) {
    const int i = rows.first + m * rows.shape.size + row;
    const int offset = columns.offset(position, m);
    add_entry(i, (columns.whole >= 0 ? columns.whole : columns.above) + offset, value);
    if (columns.whole < 0) add_entry(i, columns.below + offset, -value);
  }
}

void QpBuilder::add_varying_coefficient(const Constraints& rows, const Variables& variables,
                                        Formula<double> value) {
  const int first = made_.columns[variables.first].whole;
  for_each_node(rows.shape, [&](int offset, int, const ScenarioNode& at) {
    add_entry(rows.first + offset, first + offset, value(at));
  });
}

void QpBuilder::add_rhs(const Constraints& rows, Formula<double> value) {
  for_each_node(rows.shape, [&](int offset, int, const ScenarioNode& at) {
    rows_[rows.first + offset].rhs += value(at);
  });
}

void QpBuilder::narrow(int column, Bounds bounds) {
  double& lower = made_.problem.lower[column];
  double& upper = made_.problem.upper[column];
  lower = std::clamp(lower, bounds.lower, bounds.upper);
  upper = std::clamp(upper, bounds.lower, bounds.upper);
}

void QpBuilder::set_bounds(const Variables& variables, Formula<Bounds> bounds) {
  const QpColumns& columns = made_.columns[variables.first];
  for_each_node(variables.shape, [&](int offset, int, const ScenarioNode& at) {
    const auto [lower, upper] = bounds(at);
    if (columns.rows >= 0) {
      Bounds& range = rows_[columns.rows + offset].bounds;
      range = within(range, {lower, upper});
    }
    if (columns.whole >= 0) narrow(columns.whole + offset, {lower, upper});
    if (columns.above < 0) return;
    narrow(columns.above + offset, {std::max(0.0, lower), std::max(0.0, upper)});
    narrow(columns.below + offset, {std::max(0.0, -upper), std::max(0.0, -lower)});
  });
}

/// A variable without parts has a kink only where its soft bounds end, and so the slope below it.
void QpBuilder::set_cost(const Variables& variables, std::initializer_list<CostTerm> terms) {
  const QpColumns& columns = made_.columns[variables.first];
  qp::Problem& problem = made_.problem;
  for_each_node(variables.shape, [&](int offset, int, const ScenarioNode& at) {
    const Cost cost = total_cost(terms, at);
    const double hours = stage_hours * step().fan.probabilities[at.scenario()];
    const double curvature = hours * cost.curvature;
    const auto add_product = [&](int one, int other, double value) {
      if (value != 0) p_.push_back({one + offset, other + offset, value});
    };
    if (columns.above < 0) {
      const double origin = variables.origin(at);
      problem.constant += hours * Cost::smooth(cost.below, cost.curvature)(-origin);
      problem.q[columns.whole + offset] += hours * cost.below - curvature * origin;
      add_product(columns.whole, columns.whole, curvature);
      return;
    }
    problem.q[columns.above + offset] += hours * cost.above;
    problem.q[columns.below + offset] -= hours * cost.below;
    add_product(columns.above, columns.above, curvature);
    add_product(columns.above, columns.below, -curvature);
    add_product(columns.below, columns.below, curvature);
  });
  if (variables.label.regularised) add_squares(variables, grid().costs.regularization);
}

void QpBuilder::add_constant(const Variables& variables, CostPart /*part*/, Formula<double> cost) {
  for_each_node(variables.shape, [&](int, int, const ScenarioNode& at) {
    made_.problem.constant += stage_hours * step().fan.probabilities[at.scenario()] * cost(at);
  });
}

void QpBuilder::add_squares(const Variables& variables, double weight) {
  const QpColumns& columns = made_.columns[variables.first];
  for (const int first : {columns.whole, columns.above, columns.below}) {
    if (first < 0 || weight == 0) continue;
    for_each_node(variables.shape, [&](int offset, int, const ScenarioNode&) {
      p_.push_back({first + offset, first + offset, weight});
    });
  }
}

Program QpBuilder::finish() && {
  qp::Problem& problem = made_.problem;
  for (Row& row : rows_) {
    const Bounds bounds{row.rhs + row.bounds.lower, row.rhs + row.bounds.upper};
    const bool is_idle = row.has_terms ? bounds.lower == -infinity && bounds.upper == infinity
                                       : excess(0, bounds) == 0;
    made_.kept_rows.push_back(is_idle ? -1 : static_cast<int>(made_.names.rows.size()));
    if (is_idle) continue;
    made_.names.rows.push_back(std::move(row.name));
    problem.row_lower.push_back(bounds.lower);
    problem.row_upper.push_back(bounds.upper);
  }
  for (linalg::Triplet& entry : a_) entry.row = made_.kept_rows[entry.row];
  std::erase_if(a_, [](const linalg::Triplet& entry) { return entry.row < 0; });
  problem.p = linalg::compress(problem.variables(), problem.variables(), p_);
  problem.a = linalg::compress(static_cast<int>(made_.names.rows.size()), problem.variables(), a_);
  made_.outputs = outputs();
  return std::move(made_);
}

}  // namespace railwatt
