#include "model/formulation/builder.hpp"

#include <algorithm>
#include <utility>

namespace railwatt {

Builder::Builder(const Grid& grid, Partition partition, int stages, int scenarios,
                 Statements statements)
    : partition_(std::move(partition)), stages_(stages), drafts_(partition_.blocks) {
  made_.problem.layout = linalg::LaneLayout(scenarios);
  made_.problem.objective_scale = stage_hours;
  made_.problem.probabilities.resize(scenarios, 1);
  made_.balances.resize(grid.areas.size());
  made_.quantities.resize(grid.quantity_names.size());
  state({grid, Fan(grid, stages, 1), initial_state(grid)}, statements);
  made_.problem.blocks.reserve(drafts_.size());
  for (Draft& draft : drafts_) made_.problem.blocks.push_back(make_block(draft));
  sketching_ = false;
}

engine::Block Builder::make_block(Draft& draft) const {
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

void Builder::fill(const StepData& instant, Statements statements) {
  engine::Problem& problem = made_.problem;
  if (problem.layout.lanes > 1) problem.probabilities = instant.fan.probabilities;
  for (engine::Block& block : problem.blocks) {
    std::ranges::fill(block.a.values, 0.0);
    std::ranges::fill(block.lower.all(), -infinity);
    std::ranges::fill(block.upper.all(), infinity);
    std::ranges::fill(block.rhs.all(), 0.0);
    block.costs.constant = 0;
  }
  state(instant, statements);
}

void Builder::state(const StepData& instant, Statements statements) {
  instant_ = &instant;
  made_.elastics.clear();
  made_.tracks.clear();
  for (Draft& draft : drafts_) draft.next_column = draft.next_row = draft.next_entry = 0;
  for (const Area& area : instant.grid.areas) {
    if (partition_.holds(area.area)) made_.balances[area.area] = rows(area.area, stages_);
  }
  statements(*this);
  instant_ = nullptr;
}

Track Builder::columns(int area, int count, int shift, engine::ColumnTraits like) {
  const int block = partition_.block_of[area];
  Draft& draft = drafts_[block];
  const Track track{block, draft.next_column, count, shift};
  draft.next_column += count;
  if (sketching_) {
    draft.columns.resize(draft.next_column, like);
    draft.curves.resize(draft.next_column);
  }
  return made_.tracks.emplace_back(track);
}

Track Builder::trajectory(int area, FirstStage first, engine::ColumnTraits like) {
  const Track track = columns(area, stages_, 1, like);
  if (sketching_)
    drafts_[track.block].columns[track.first].non_anticipative = first == FirstStage::common;
  return track;
}

Track Builder::control(const Asset& asset, int quantity, double sign) {
  const Track track = trajectory(asset.area);
  link(balance(asset.area), track, sign);
  publish(asset, quantity, track);
  return track;
}

Track Builder::rows(int area, int count) {
  const int block = partition_.block_of[area];
  int& next = drafts_[block].next_row;
  return {block, std::exchange(next, next + count), count};
}

void Builder::publish(const Item& item, int quantity, Track track) {
  made_.quantities[item.first_quantity + quantity] = track;
}

void Builder::tie(Track one, Track other, int peer) {
  if (!sketching_) return;
  std::vector<engine::ConsensusConstraint>& ties = made_.problem.consensus;
  for (int t = 0; t < one.size; ++t) {
    for (const Track& side : {one, other}) {
      if (side)
        drafts_[side.block].columns[side.first + t].consensus = static_cast<int>(ties.size());
    }
    ties.push_back({.peer = other ? -1 : peer});
  }
}

void Builder::link(Track rows, int row, Track columns, int column, double value) {
  Draft& draft = drafts_[rows.block];
  if (sketching_) {
    draft.entries.push_back({rows.first + row, columns.first + column});
  } else {
    made_.problem.blocks[rows.block].a.values[draft.places[draft.next_entry++]] += value;
  }
}

void Builder::link(Track rows, Track columns, double value, int lag) {
  for (int t = lag; t < rows.size; ++t) link(rows, t, columns, t - lag, value);
}

/// The engine weighs each lane by its probability and counts per hour; the regularisation does
/// neither. A common column has one cost for all lanes, and bears that of all its copies.
ScenarioNode Builder::moment(int stage, int scenario, bool common) const {
  const engine::Problem& problem = made_.problem;
  const double epsilon = instant_->grid.costs.regularization;
  const double share = common ? 1.0 / problem.layout.lanes : problem.probabilities[scenario];
  const double ridge = epsilon > 0 ? epsilon / (stage_hours * std::max(share, 1e-9)) : 0;
  return {instant_->grid, instant_->fan, stage, scenario, ridge};
}

/// Calls visit(index, moment) for scenario 0 of each place, and for the others if it varies.
template <class Visit>
void Builder::for_each_moment(Track track, const Visit& visit) {
  if (sketching_) return;
  for (int t = 0; t < track.size; ++t) {
    const ScenarioNode first = instant_->at(t);
    visit(track.first + t, first);
    for (int m = 1; first.varies() && m < made_.problem.layout.lanes; ++m) {
      visit(track.first + t, instant_->at(t, m));
    }
  }
}

namespace {

/// Scenario 0 stands for all lanes until the others are set.
void set(linalg::LaneArray& array, int index, const ScenarioNode& at, double value) {
  if (at.scenario() == 0) {
    array.fill(index, value);
  } else {
    array(index, at.scenario()) = value;
  }
}

}  // namespace

void Builder::require(Track rows, Formula<double> right_side) {
  for_each_moment(rows, [&](int row, const ScenarioNode& at) {
    set(made_.problem.blocks[rows.block].rhs, row, at, right_side(at));
  });
}

void Builder::bound(Track columns, Formula<Bounds> bounds) {
  for_each_moment(columns, [&](int column, const ScenarioNode& at) {
    engine::Block& block = made_.problem.blocks[columns.block];
    const auto [lower, upper] = bounds(at);
    set(block.lower, column, at, lower);
    set(block.upper, column, at, upper);
  });
}

void Builder::charge(Track columns, Formula<double> cost) {
  for_each_moment(columns, [&](int, const ScenarioNode& at) {
    const double value = cost(at);
    const double share = at.varies() ? made_.problem.probabilities[at.scenario()] : 1;
    made_.problem.blocks[columns.block].costs.constant += share * value;
  });
}

void Builder::soften(Track columns, int column, Constraint constraint, Bounds soft) {
  made_.elastics.push_back({.block = columns.block,
                            .column = columns.first + column,
                            .rank = static_cast<int>(constraint),
                            .soft = soft,
                            .urgent = column == 0 && constraint != Constraint::terminal_energy});
}

void Builder::price(Track columns, int count,
                    engine::FunctionRef<void(const ScenarioNode&, std::span<Piece>)> write) {
  const int lanes = made_.problem.layout.lanes;
  pieces_.resize(count);
  if (sketching_) {
    const ScenarioNode sample = moment(0, 0, false);
    write(sample, pieces_);
    std::fill_n(drafts_[columns.block].curves.begin() + columns.first, columns.size,
                engine::Curve{.count = count, .by_lane = lanes > 1 && sample.varies()});
    return;
  }
  engine::Block& block = made_.problem.blocks[columns.block];
  for (int t = 0, j = columns.first; t < columns.size; ++t, ++j) {
    const bool common = block.columns[j].non_anticipative;
    write(moment(t, 0, common), pieces_);
    block.costs.set(j, pieces_);
    for (int m = 1; m < lanes && block.costs.curves[j].by_lane && !common; ++m) {
      write(moment(t, m, common), pieces_);
      block.costs.set(j, m, pieces_);
    }
  }
}

}  // namespace railwatt
