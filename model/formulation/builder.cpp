#include "model/formulation/builder.hpp"

#include "model/grid/market.hpp"

namespace railwatt {

Builder::Builder(const Grid& grid, int stages)
    : stages_(stages), balances_(grid.areas.size()), outputs_(grid.quantity_names.size()) {}

void Builder::begin(const StepData& step) {
  step_ = &step;
  std::ranges::fill(balances_, Constraints{});
}

void Builder::formulate_items() {
  for_each_item(grid(), [&](const auto& item) { item.formulate(*this); });
  for_each_item(grid(), [&](const auto& item) { item.couple(*this); });
}

const Constraints& Builder::balance(int area) {
  Constraints& rows = balances_[area];
  if (rows.shape.size == 0)
    rows = add_equations(label(grid().areas[area], "balance"), each_stage());
  return rows;
}

Expression Builder::add_expression(const Label& label, Shape shape) {
  const Constraints rows = add_equations(label, shape);
  const Variables value = add_variables(label, shape, {}, Source::sum);
  add_coefficient(rows, value, -1);
  return {rows, value};
}

Variables Builder::add_injection(const Label& label, double sign, Origin origin) {
  const Variables mw = add_variables(label, each_stage(FirstStage::decided), origin);
  add_coefficient(balance(label.area), mw, sign);
  return mw;
}

void Builder::add_coefficient(const Constraints& rows, const Variables& variables, double value,
                              int lag) {
  for (int t = lag; t < rows.shape.size; ++t) add_coefficient(rows, t, variables, t - lag, value);
}

/// The costs or the other constraints press the extreme against its candidates.
void Builder::add_candidates(const Variables& extreme, const Expression& candidates,
                             Formula<double> threshold, engine::FunctionRef<int(int)> position) {
  if (extreme.shape.axis == Axis::stages) {
    add_coefficient(candidates.rows, extreme, -1);
  } else {
    for (int k = 0; k < extreme.shape.size; ++k) {
      for (int t = 0; t < candidates.rows.shape.size; ++t)
        add_coefficient(candidates.rows, t, extreme, k, position(t) == k ? -1 : 0);
    }
  }
  const bool is_maximum = extreme.source == Source::maximum;
  set_bounds(candidates.value, [&](const ScenarioNode& at) {
    return is_maximum ? Bounds{-infinity, threshold(at)} : Bounds{threshold(at), infinity};
  });
  if (is_maximum) set_bounds(extreme, [](const ScenarioNode&) { return Bounds{0, infinity}; });
}

void Builder::bind_output(const Item& item, int quantity, const Variables& variables,
                          Portion portion) {
  outputs_[item.first_quantity + quantity] = {.variables = variables, .portion = portion};
}

void Builder::bind_price(const Item& item, int quantity, const Constraints& rows, double factor) {
  outputs_[item.first_quantity + quantity] = {.priced = rows, .factor = factor};
}

Cost total_cost(std::initializer_list<CostTerm> terms, const ScenarioNode& at) {
  Cost sum;
  for (const CostTerm& term : terms) sum += term.cost(at);
  return sum;
}

StageRange stages_of(const StepData& step, const Shape& shape, int position) {
  if (shape.axis == Axis::none) return {0, step.fan.stages()};
  if (shape.axis == Axis::periods) return step.period(position);
  return {shape.first_stage + position, shape.first_stage + position + 1};
}

}  // namespace railwatt
