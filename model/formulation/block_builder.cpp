// The pattern of the engine's problem: its columns, rows, coefficients and consensus constraints.

#include "model/formulation/block_builder.hpp"

#include <algorithm>
#include <utility>

namespace railwatt {

BlockBuilder::BlockBuilder(const Grid& grid, Partition partition, int stages, int scenarios,
                           Statements statements)
    : Builder(grid, stages),
      partition_(std::move(partition)),
      drafts_(partition_.blocks),
      lane_sums_(scenarios) {
  made_.problem.layout = linalg::LaneLayout(scenarios);
  made_.problem.objective_scale = stage_hours;
  made_.problem.probabilities.resize(scenarios, 1);
  listen({grid, Fan(grid, stages, 1), initial_state(grid)}, statements);
  made_.problem.blocks.reserve(drafts_.size());
  for (Draft& draft : drafts_) made_.problem.blocks.push_back(make_block(draft));
  sketching_ = false;
}

engine::Block BlockBuilder::make_block(Draft& draft) const {
  const linalg::LaneLayout& layout = made_.problem.layout;
  engine::Block block(linalg::compress(draft.next_row, draft.next_column,
                                       std::exchange(draft.entries, {}), &draft.places),
                      layout);
  int shared_pieces = 0;
  int lane_pieces = 0;
  for (engine::Curve& curve : draft.curves) {
    int& next = curve.by_lane ? lane_pieces : shared_pieces;
    curve.first = std::exchange(next, next + curve.count);
  }
  block.columns = std::move(draft.columns);
  block.costs = {std::move(draft.curves), std::vector<Piece>(shared_pieces),
                 linalg::LaneArray(3 * lane_pieces, layout)};
  return block;
}

void BlockBuilder::fill(const StepData& step, Statements statements) {
  engine::Problem& problem = made_.problem;
  if (problem.layout.lanes > 1) problem.probabilities = step.fan.probabilities;
  for (engine::Block& block : problem.blocks) {
    std::ranges::fill(block.a.values, 0.0);
    std::ranges::fill(block.lower.all(), -infinity);
    std::ranges::fill(block.upper.all(), infinity);
    std::ranges::fill(block.rhs.all(), 0.0);
    block.costs.constant = 0;
  }
  listen(step, statements);
}

void BlockBuilder::listen(const StepData& step, Statements statements) {
  begin(step);
  made_.elastics.clear();
  made_.column_groups.clear();
  partial_sums_.clear();
  foreign_rows_ = 0;
  for (Draft& draft : drafts_) draft.next_column = draft.next_row = draft.next_entry = 0;
  for (const Area& area : step.grid.areas) std::ignore = balance(area.area);
  statements(*this);
}

Variables BlockBuilder::add_variables(const Label& label, Shape shape, Origin origin,
                                      Source source) {
  const int block = block_of(label);
  if (block < 0) return {label, shape, origin, source};
  Draft& draft = drafts_[block];
  const int first = std::exchange(draft.next_column, draft.next_column + shape.size);
  if (sketching_) {
    draft.columns.resize(draft.next_column);
    draft.curves.resize(draft.next_column);
    draft.columns[first].non_anticipative = shape.first != FirstStage::free;
  }
  const bool has_moved =
      shape.axis == Axis::stages || (shape.axis == Axis::periods && step().period(0).begin == 0);
  made_.column_groups.push_back({block, first, shape.size, has_moved ? 1 : 0});
  return {label, shape, origin, source, first};
}

Variables BlockBuilder::add_trajectory(int area, FirstStage first, engine::ColumnTraits traits) {
  const Variables made = add_variables({.area = area}, each_stage(first));
  for (int t = 0; sketching_ && made.first >= 0 && t < stages(); ++t) {
    engine::ColumnTraits& column = drafts_[block_of(made.label)].columns[made.first + t];
    traits.non_anticipative = column.non_anticipative;
    column = traits;
  }
  return made;
}

Constraints BlockBuilder::add_equations(const Label& label, Shape shape) {
  const int block = block_of(label);
  int& next = block < 0 ? foreign_rows_ : drafts_[block].next_row;
  return {label, shape, std::exchange(next, next + shape.size)};
}

void BlockBuilder::add_consensus(const Variables& one, const Variables& other, int peer) {
  const int held = (one.first >= 0 ? 1 : 0) + (other.first >= 0 ? 1 : 0);
  if (!sketching_ || held == 0) return;
  std::vector<engine::ConsensusConstraint>& all = made_.problem.consensus;
  for (int k = 0; k < std::max(one.shape.size, other.shape.size); ++k) {
    for (const Variables* side : {&one, &other}) {
      if (side->first < 0) continue;
      drafts_[block_of(side->label)].columns[side->first + k].consensus =
          static_cast<int>(all.size());
    }
    all.push_back({.peer = held == 2 ? -1 : peer});
  }
}

/// The rows to which the variables' own zone adds their terms. If `rows` lie in another zone, these
/// are the rows of a partial sum. The two zones agree on its value, which then enters `rows`.
Constraints BlockBuilder::rows_beside(const Constraints& rows, const Variables& variables) {
  const int home = rows.label.area;
  const int area = variables.label.area;
  const int home_zone = partition_.zone_of[home];
  const int zone = partition_.zone_of[area];
  if (zone == home_zone) return rows;
  const auto known =
      std::find_if(partial_sums_.rbegin(), partial_sums_.rend(), [&](const PartialSum& sum) {
        return sum.home_zone == home_zone && sum.home_rows == rows.first && sum.zone == zone;
      });
  if (known != partial_sums_.rend()) return known->rows;
  Shape shape = rows.shape;
  shape.first = FirstStage::free;
  const Expression sum = add_expression({.area = area}, shape);
  const Variables copy = add_variables({.area = home}, shape);
  add_coefficient(rows, copy, 1);
  add_consensus(sum.value, copy, partition_.process_of[partition_.holds(home) ? area : home]);
  partial_sums_.push_back({home_zone, rows.first, zone, sum.rows});
  return sum.rows;
}

void BlockBuilder::add_entry(int block, int row, int column, double value) {
  Draft& draft = drafts_[block];
  if (sketching_) {
    draft.entries.push_back({row, column});
  } else {
    made_.problem.blocks[block].a.values[draft.places[draft.next_entry++]] += value;
  }
}

void BlockBuilder::add_coefficient(const Constraints& rows, int row, const Variables& variables,
                                   int position, double value) {
  const Constraints own = rows_beside(rows, variables);
  if (variables.first < 0) return;
  add_entry(block_of(own.label), own.first + row, variables.first + position, value);
  if (variables.origin.is_zero()) return;
  add_to_rhs(
      own, row, [&](const ScenarioNode& at) { return -value * variables.origin(at); }, position);
}

void BlockBuilder::add_coefficient(const Constraints& rows, const Variables& variables,
                                   double value, int lag) {
  if (!variables.origin.is_zero()) return Builder::add_coefficient(rows, variables, value, lag);
  const Constraints own = rows_beside(rows, variables);
  const int block = block_of(own.label);
  for (int t = lag; block >= 0 && t < rows.shape.size; ++t)
    add_entry(block, own.first + t, variables.first + t - lag, value);
}

}  // namespace railwatt
