#include "model/solve/plan_evaluator.hpp"

#include "model/solve/audit.hpp"
#include "model/solve/simultaneous.hpp"

namespace railwatt {
namespace {

/// Calls visit(scenario, result) for each scenario. The formula is evaluated once if it can be.
template <class Result, class Visit>
void for_each_scenario(const StepData& step, int stage, Formula<Result> formula,
                       const Visit& visit) {
  const ScenarioNode first = step.at(stage);
  const Result common = formula(first);
  for (int m = 0; m < step.fan.scenarios(); ++m)
    visit(m, m > 0 && first.varies() ? formula(step.at(stage, m)) : common);
}

}  // namespace

PlanEvaluator::PlanEvaluator(const Grid& grid, int stages, int scenarios) : Builder(grid, stages) {
  const Fan fan(grid, stages, 1);
  const State state = initial_state(grid);
  const StepData sample{grid, fan, state};
  begin(sample);
  formulate_items();
  for_each_item(grid, [&](const Item&) { ++most_relaxations_; });  // for Item::audit
  if (grid.security == Security::enforce) most_relaxations_ += grid.lines.size() * stages;
  values_.reserve(static_cast<std::size_t>(positions_) * scenarios);
}

double PlanEvaluator::find_costs(const StepData& step, Plan& plan) {
  largest_miss_ = 0;
  listen(step, plan, nullptr);
  return largest_miss_;
}

void PlanEvaluator::evaluate(const StepData& step, bool converged, double accuracy, Plan& plan) {
  Outcome& outcome = plan.outcome;
  outcome.status = converged ? Status::optimal : Status::stopped;
  for_each_item(step.grid, [&](const auto& item) {
    for (int t = 0; t < plan.stages; ++t) {
      for (int m = 0; m < plan.scenarios; ++m) item.derive(step, step.at(t, m), plan);
    }
  });
  outcome.relaxed.clear();
  Audit audit(step.fan, accuracy, !converged, outcome.relaxed);
  for_each_item(step.grid, [&](const auto& item) { item.audit(step, plan, audit); });
  listen(step, plan, &audit);
  outcome.simultaneous_mw = most_simultaneous_mw(step.grid, plan);
  if (converged && !outcome.relaxed.empty()) outcome.status = Status::relaxed;
}

void PlanEvaluator::listen(const StepData& step, Plan& plan, Audit* audit) {
  plan_ = &plan;
  audit_ = audit;
  positions_ = 0;
  values_.clear();
  plan.outcome.objective = plan.outcome.first_stage_cost = {};
  begin(step);
  formulate_items();
  for (const Line& line : step.grid.lines) line.add_costs(step, plan);
}

std::span<double> PlanEvaluator::values(int position) {
  const std::size_t count = plan_ == nullptr ? 0 : plan_->scenarios;
  return std::span(values_).subspan(position * count, count);
}

Variables PlanEvaluator::add_variables(const Label& label, Shape shape, Origin origin,
                                       Source source) {
  positions_ += shape.size;
  if (plan_ != nullptr) {
    values_.resize(static_cast<std::size_t>(positions_) * plan_->scenarios,
                   source == Source::minimum ? infinity : 0);
  }
  return {label, shape, origin, source, positions_ - shape.size};
}

Expression PlanEvaluator::add_expression(const Label& label, Shape shape) {
  const Variables value = add_variables(label, shape, {}, Source::sum);
  return {{label, shape, value.first}, value};
}

void PlanEvaluator::add_coefficient(const Constraints& rows, int row, const Variables& variables,
                                    int position, double value) {
  if (rows.first < 0) return;
  const std::span<double> sum = values(rows.first + row);
  const std::span<double> term = values(variables.first + position);
  for (std::size_t m = 0; m < sum.size(); ++m) sum[m] += value * term[m];
}

void PlanEvaluator::add_coefficient(const Constraints& rows, const Variables& variables,
                                    double value, int lag) {
  if (rows.first >= 0) Builder::add_coefficient(rows, variables, value, lag);
}

void PlanEvaluator::add_rhs(const Constraints& rows, Formula<double> value) {
  for (int k = 0; plan_ != nullptr && rows.first >= 0 && k < rows.shape.size; ++k) {
    const std::span<double> sum = values(rows.first + k);
    for_each_scenario(step(), rows.shape.first_stage + k, value,
                      [&](int m, double rhs) { sum[m] -= rhs; });
  }
}

void PlanEvaluator::add_candidates(const Variables& extreme, const Expression& candidates,
                                   Formula<double> threshold,
                                   engine::FunctionRef<int(int)> position) {
  for (int t = 0; plan_ != nullptr && t < candidates.value.shape.size; ++t) {
    const std::span<double> best = values(extreme.first + position(t));
    const std::span<double> candidate = values(candidates.value.first + t);
    for_each_scenario(step(), t, threshold, [&](int m, double level) {
      const double value = candidate[m] - level;
      best[m] =
          extreme.source == Source::maximum ? std::max(best[m], value) : std::min(best[m], value);
    });
  }
}

/// The solver keeps its own copy of an expression within the bounds. The sum of the terms may miss
/// them by the residual of a row.
void PlanEvaluator::set_bounds(const Variables& variables, Formula<Bounds> bounds) {
  if (plan_ == nullptr || variables.source == Source::plan) return;
  for (int k = 0; k < variables.shape.size; ++k) {
    const std::span<double> value = values(variables.first + k);
    for_each_scenario(step(), variables.shape.first_stage + k, bounds, [&](int m, Bounds range) {
      if (variables.source == Source::sum)
        largest_miss_ = std::max(largest_miss_, std::abs(excess(value[m], range)));
      value[m] = std::clamp(value[m], range.lower, range.upper);
    });
  }
}

void PlanEvaluator::add_soft_bounds(const Variables& variables, const Constraint& constraint,
                                    Formula<Bounds> bounds) {
  if (plan_ == nullptr) most_relaxations_ += variables.shape.size;
  const bool measures = plan_ != nullptr && audit_ == nullptr && variables.source == Source::sum;
  for (int k = 0; measures && k < variables.shape.size; ++k) {
    const std::span<double> value = values(variables.first + k);
    for_each_scenario(step(), variables.shape.first_stage + k, bounds, [&](int m, Bounds range) {
      largest_miss_ = std::max(largest_miss_, std::abs(constraint.scale * excess(value[m], range)));
    });
  }
  for (int k = 0; audit_ != nullptr && k < variables.shape.size; ++k) {
    const auto [begin, end] = stages_of(step(), variables.shape, k);
    const bool at_end =
        constraint.timing == Timing::end || constraint.timing == Timing::horizon_end;
    const int lasting = constraint.timing == Timing::throughout ? end - begin : 0;
    const std::span<double> value = values(variables.first + k);
    const ScenarioNode first = step().at(variables.shape.first_stage + k);
    const Bounds common = bounds(first);
    audit_->check({.constraint = &constraint,
                   .kind = variables.label.kind,
                   .id = variables.label.id,
                   .time = step().fan.time(at_end ? end : begin),
                   .length = lasting * stage_length,
                   .applied = end == 1},
                  [&](int m) {
                    const Bounds own =
                        first.varies() ? bounds(step().at(first.stage(), m)) : common;
                    return constraint.scale * excess(value[m], own);
                  });
  }
}

void PlanEvaluator::set_cost(const Variables& variables, std::initializer_list<CostTerm> terms) {
  for (int k = 0; plan_ != nullptr && k < variables.shape.size; ++k) {
    const int stage = variables.shape.first_stage + k;
    const std::span<double> value = values(variables.first + k);
    for (const CostTerm& term : terms) {
      double expected = 0;
      for_each_scenario(step(), stage, term.cost, [&](int m, const Cost& cost) {
        const double distance = value[m] - variables.origin(step().at(stage, m));
        expected += step().fan.probabilities[m] * cost(distance);
      });
      book(variables.shape, k, term.part, expected);
    }
  }
}

void PlanEvaluator::add_constant(const Variables& variables, CostPart part, Formula<double> cost) {
  for (int k = 0; plan_ != nullptr && k < variables.shape.size; ++k) {
    double expected = 0;
    for_each_scenario(step(), variables.shape.first_stage + k, cost,
                      [&](int m, double own) { expected += step().fan.probabilities[m] * own; });
    book(variables.shape, k, part, expected);
  }
}

void PlanEvaluator::book(const Shape& shape, int position, CostPart part, double eur_per_hour) {
  plan_->outcome.objective[part] += stage_hours * eur_per_hour;
  if (shape.axis == Axis::stages && shape.first_stage + position == 0)
    plan_->outcome.first_stage_cost[part] += stage_hours * eur_per_hour;
}

void PlanEvaluator::bind_output(const Item& item, int quantity, const Variables& variables,
                                Portion portion) {
  Builder::bind_output(item, quantity, variables, portion);
  const double sign = portion == Portion::below_origin ? -1 : 1;
  for (int k = 0; plan_ != nullptr && k < variables.shape.size; ++k) {
    const int stage = std::max(stages_of(step(), variables.shape, k).begin, 0);
    const std::span<double> value = values(variables.first + k);
    for (int m = 0; stage < plan_->stages && m < plan_->scenarios; ++m) {
      double& planned = (*plan_)(item.first_quantity + quantity, stage, m);
      if (variables.source == Source::plan) {
        value[m] += sign * planned;
      } else {
        planned = value[m];
      }
    }
  }
}

}  // namespace railwatt
