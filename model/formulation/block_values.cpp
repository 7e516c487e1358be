// The values of the engine's problem: its right sides, bounds and costs. A formula is evaluated in
// scenario 0, and in the others only if it has read an input that may differ there.

#include "model/formulation/block_builder.hpp"

namespace railwatt {

void BlockBuilder::add_to_rhs(const Constraints& rows, int row, Formula<double> value, int stage) {
  if (sketching_) return;
  linalg::LaneArray& rhs = made_.problem.blocks[block_of(rows.label)].rhs;
  const ScenarioNode first = step().at(stage);
  const double common = value(first);
  const int i = rows.first + row;
  for (int m = 0; m < std::ssize(lane_sums_); ++m)
    lane_sums_[m] = rhs(i, m) + (m > 0 && first.varies() ? value(step().at(stage, m)) : common);
  rhs.fill(i, lane_sums_[0]);  // the spare lanes of a vector register too
  for (int m = 1; m < std::ssize(lane_sums_); ++m) rhs(i, m) = lane_sums_[m];
}

void BlockBuilder::add_rhs(const Constraints& rows, Formula<double> value) {
  for (int k = 0; block_of(rows.label) >= 0 && k < rows.shape.size; ++k)
    add_to_rhs(rows, k, value, rows.shape.first_stage + k);
}

void BlockBuilder::set_bounds(const Variables& variables, Formula<Bounds> bounds) {
  if (sketching_ || variables.first < 0) return;
  engine::Block& block = made_.problem.blocks[block_of(variables.label)];
  const auto from_origin = [&](const ScenarioNode& at) {
    const auto [lower, upper] = bounds(at);
    const double origin = variables.origin(at);
    return Bounds{lower - origin, upper - origin};
  };
  for (int k = 0, j = variables.first; k < variables.shape.size; ++k, ++j) {
    const ScenarioNode first = step().at(variables.shape.first_stage + k);
    const auto [lower, upper] = from_origin(first);
    block.lower.fill(j, lower);
    block.upper.fill(j, upper);
    for (int m = 1; first.varies() && m < made_.problem.layout.lanes; ++m) {
      const Bounds own = from_origin(step().at(first.stage(), m));
      block.lower(j, m) = own.lower;
      block.upper(j, m) = own.upper;
    }
  }
}

/// The engine's soft bounds are the same in all lanes. A lower one that is not becomes the right
/// side of rows of its own.
void BlockBuilder::add_soft_bounds(const Variables& variables, const Constraint& constraint,
                                   Formula<Bounds> bounds) {
  if (variables.first < 0) return;
  const ScenarioNode sample = step().at(variables.shape.first_stage);
  std::ignore = bounds(sample);
  const bool needs_rows =
      sample.varies() && !variables.origin.input && made_.problem.layout.lanes > 1;
  if (needs_rows) {
    const Expression margin = add_expression({.area = variables.label.area}, variables.shape);
    add_coefficient(margin.rows, variables, 1);
    add_rhs(margin.rows, [&](const ScenarioNode& at) { return bounds(at).lower; });
    add_soft_bounds(margin.value, constraint,
                    [](const ScenarioNode&) { return Bounds{0, infinity}; });
  }
  for (int k = 0; k < variables.shape.size; ++k) {
    const ScenarioNode at = step().at(variables.shape.first_stage + k);
    const auto [lower, upper] = bounds(at);
    const double origin = variables.origin(at);
    made_.elastics.push_back({.block = block_of(variables.label),
                              .column = variables.first + k,
                              .rank = static_cast<int>(constraint.priority),
                              .soft = {needs_rows ? -infinity : lower - origin, upper - origin},
                              .urgent = k == 0 && constraint.timing != Timing::horizon_end});
  }
}

/// The engine weighs each lane by its probability and counts per hour; the regularisation does
/// neither. A non-anticipative column has one cost for all lanes, and bears that of all its copies.
ScenarioNode BlockBuilder::priced_node(int stage, int scenario, bool non_anticipative) const {
  const engine::Problem& problem = made_.problem;
  const double epsilon = grid().costs.regularization;
  const double share =
      non_anticipative ? 1.0 / problem.layout.lanes : problem.probabilities[scenario];
  const double curvature = epsilon > 0 ? epsilon / (stage_hours * std::max(share, 1e-9)) : 0;
  return {grid(), step().fan, stage, scenario, curvature};
}

void BlockBuilder::set_cost(const Variables& variables, std::initializer_list<CostTerm> terms) {
  const Label& name = variables.label;
  // An export holds the variable, its parts or both, and the regularisation counts each.
  const int copies = (name.what.empty() ? 0 : 1) + (name.above.empty() ? 0 : 1);
  const bool kinked = total_cost(terms, step().at(0)).has_kink;
  set_pieces(variables, kinked ? 2 : 1, [&](const ScenarioNode& at, std::span<Piece> pieces) {
    const Cost cost = total_cost(terms, at);
    const double epsilon = name.regularised ? copies * at.regularization() : 0;
    const double pull = epsilon > 0 ? epsilon * variables.origin(at) : 0;
    // Above an input as its origin, a variable has left the paper's range.
    pieces.back() = {0, cost.above + pull, cost.curvature + (variables.origin.input ? 0 : epsilon)};
    pieces.front() = {0, cost.below + pull, cost.curvature + epsilon};
  });
}

void BlockBuilder::add_constant(const Variables& variables, CostPart /*part*/,
                                Formula<double> cost) {
  if (sketching_ || variables.first < 0) return;
  double& constant = made_.problem.blocks[block_of(variables.label)].costs.constant;
  for (int k = 0; k < variables.shape.size; ++k) {
    const ScenarioNode first = step().at(variables.shape.first_stage + k);
    const double common = cost(first);
    constant += common;
    for (int m = 1; first.varies() && m < made_.problem.layout.lanes; ++m)
      constant += made_.problem.probabilities[m] * (cost(step().at(first.stage(), m)) - common);
  }
}

void BlockBuilder::set_pieces(
    const Variables& variables, int count,
    engine::FunctionRef<void(const ScenarioNode&, std::span<Piece>)> write) {
  if (variables.first < 0) return;
  const int lanes = made_.problem.layout.lanes;
  const int size = variables.shape.size;
  pieces_.resize(count);
  if (sketching_) {
    const ScenarioNode sample = priced_node(0, 0, false);
    write(sample, pieces_);
    std::fill_n(drafts_[block_of(variables.label)].curves.begin() + variables.first, size,
                engine::Curve{.count = count, .by_lane = lanes > 1 && sample.varies()});
    return;
  }
  engine::Block& block = made_.problem.blocks[block_of(variables.label)];
  for (int k = 0, j = variables.first; k < size; ++k, ++j) {
    const int stage = variables.shape.first_stage + k;
    const bool shared = block.columns[j].non_anticipative;
    write(priced_node(stage, 0, shared), pieces_);
    block.costs.set(j, pieces_);
    for (int m = 1; m < lanes && block.costs.curves[j].by_lane && !shared; ++m) {
      write(priced_node(stage, m, shared), pieces_);
      block.costs.set(j, m, pieces_);
    }
  }
}

}  // namespace railwatt
