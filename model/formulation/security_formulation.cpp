#include "model/formulation/security_formulation.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt {
namespace {

Label security_label(const Grid& grid, const PostContingencyFlow& flow) {
  const Line& monitored = grid.lines[flow.monitored];
  return {.kind = Line::kind,
          .id = monitored.id,
          .what = flow.sign > 0 ? "n1_forward" : "n1_backward",
          .area = monitored.from,
          .partner = grid.lines[flow.lost].id};
}

/// No outage distribution factor is beyond ±1, so no flow grows by more than another line's.
double overload_bound_mw(const StepData& step) {
  double largest_mw = 0;
  for (const Line& line : step.grid.lines)
    largest_mw = std::max(largest_mw, step.fan.largest(line.limit_mw));
  return 2 * largest_mw;
}

}  // namespace

void SecurityFormulation::formulate(Builder& builder, Flows flows, double overload_cost) {
  if (rows_ == nullptr) return;
  const Grid& grid = builder.grid();
  const int count = rows_->capacity().value_or(static_cast<int>(rows_->all().size()));
  const Bounds overload_range{0, overload_bound_mw(builder.step())};
  overloads_.assign(count, {});
  for (int row = 0; row < count; ++row) {
    const Label name =
        rows_->capacity() ? Label{.area = 0} : security_label(grid, rows_->all()[row].flow);
    const Expression excess = builder.add_expression(name, builder.each_stage());
    add_flows(builder, row, excess.rows, flows);
    add_overload(builder, row, excess.rows, overload_range, overload_cost);
    builder.add_rhs(excess.rows, [&](const ScenarioNode& at) {
      return applies(row, at.stage()) ? grid.lines[flow_of(row).monitored].emergency_mw(at) : 0;
    });
    builder.set_bounds(excess.value, [](const ScenarioNode&) { return Bounds{-infinity, 0}; });
  }
}

bool SecurityFormulation::applies(int row, int stage) const {
  return row < std::ssize(rows_->all()) && !std::isnan(rows_->all()[row].factors[stage]);
}

void SecurityFormulation::add_flows(Builder& builder, int row, const Constraints& rows,
                                    Flows flows) const {
  const auto add = [&](int line) {
    const Variables flow_mw = flows(line);
    for (int t = 0; t < builder.stages(); ++t) {
      double value = 0;
      if (applies(row, t)) {
        const auto& [flow, factors] = rows_->all()[row];
        value =
            flow.sign * ((line == flow.monitored ? 1 : 0) + (line == flow.lost ? factors[t] : 0));
      }
      builder.add_coefficient(rows, t, flow_mw, t, value);
    }
  };
  if (rows_->capacity()) {
    for (int line = 0; line < std::ssize(builder.grid().lines); ++line) add(line);
    return;
  }
  add(flow_of(row).monitored);
  if (flow_of(row).lost != flow_of(row).monitored) add(flow_of(row).lost);
}

void SecurityFormulation::add_overload(Builder& builder, int row, const Constraints& rows,
                                       Bounds range, double cost) {
  int owner = 0;
  while (owner < row &&
         (row >= std::ssize(rows_->all()) || flow_of(owner).monitored != flow_of(row).monitored)) {
    ++owner;
  }
  if (owner == row || rows_->capacity()) {
    const Label name{rows.label.kind, rows.label.id, "n1_overload_mw", rows.label.area};
    const Variables overload = overloads_[row] = builder.add_variables(name, builder.each_stage());
    builder.set_bounds(overload, [&](const ScenarioNode&) { return range; });
    builder.add_soft_bounds(overload, Line::security,
                            [](const ScenarioNode&) { return Bounds{-infinity, 0}; });
    builder.set_cost(overload, CostPart::unserved,
                     [&](const ScenarioNode&) { return Cost::smooth(cost); });
  }
  for (int other = 0; other <= row; ++other) {
    if (other != owner && !rows_->capacity()) continue;
    for (int t = 0; t < builder.stages(); ++t) {
      builder.add_coefficient(rows, t, overloads_[other], t,
                              other == owner && applies(row, t) ? -1 : 0);
    }
  }
}

}  // namespace railwatt
