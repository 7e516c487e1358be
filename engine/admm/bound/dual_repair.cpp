#include "engine/admm/bound/dual_repair.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace railwatt::engine {
namespace {

/// A bound is far away if it is this many times the largest value of any column.
constexpr double far_multiple = 8;

/// The prices at which an unbounded column would go no further than z or its outermost kink.
Bounds price_range(const BlockState& state, Bounds implied, int column, int lane, double far) {
  const Costs& costs = state.block.costs;
  const int last = costs.curves[column].count - 1;
  const double z = state.iterate.z(column, lane);
  Bounds range{-infinity, infinity};
  if (state.block.lower(column, lane) <= -far) {
    const Piece piece = costs.piece(column, 0, lane);
    const double end = last > 0 ? costs.piece(column, 1, lane).from : z;
    range.lower = piece.slope + piece.curvature * std::min(z, end);
  }
  if (implied.upper >= far && state.block.upper(column, lane) >= far) {
    const Piece piece = costs.piece(column, last, lane);
    range.upper = piece.slope + piece.curvature * std::max(z, last > 0 ? piece.from : z);
  }
  return range;
}

}  // namespace

DualRepair::DualRepair(const Problem& problem, std::span<const BlockState> blocks,
                       ConsensusBuffer& consensus, Communicator* communicator)
    : problem_(problem),
      blocks_(blocks),
      consensus_(consensus),
      epigraphs_(most_rows(problem)),
      communicator_(communicator),
      far_order_(blocks, consensus, communicator),
      order_(blocks, consensus, communicator),
      prices_(problem.layout.stride) {
  points_.reserve(blocks.size());
  for (const BlockState& state : blocks) {
    points_.push_back({state.iterate.y, std::vector<double>(state.non_anticipative), state.hulls});
  }
}

void DualRepair::analyse(double largest_value) {
  double farthest = 0;
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    epigraphs_.imply(blocks_[block], problem_.layout.lanes, points_[block].implied);
    for (const auto [lower, upper] : points_[block].implied) {
      for (const double bound : {-lower, upper}) {
        if (bound < infinity) farthest = std::max(farthest, bound);
      }
    }
  }
  if (communicator_ != nullptr) communicator_->reduce({}, {&farthest, 1});
  const double far = far_multiple * std::max(largest_value, 1.0);
  has_far_bounds_ = farthest >= far;
  if (has_far_bounds_) far_order_.find(points_, far);
  order_.find(points_, infinity);
}

double DualRepair::repair() {
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    std::ranges::copy(blocks_[block].iterate.y.all(), points_[block].y.all().begin());
  }
  if (has_far_bounds_) repair_in_order(far_order_);
  repair_in_order(order_);

  for (int block = 0; block < std::ssize(blocks_); ++block) {
    for (const int column : blocks_[block].deferred) post_price(block, column);
  }
  consensus_.exchange_outgoing();
  double largest_error = 0;
  for (const UnboundedColumn& unbounded : order_.columns()) {
    if (unbounded.pivot >= 0) continue;
    read_price_error(unbounded.block, unbounded.column, infinity);
    for (const double error : prices_) largest_error = std::max(largest_error, std::abs(error));
  }
  return largest_error;
}

/// A pivot row holds only unbounded columns of earlier rounds, so the last round goes first.
void DualRepair::repair_in_order(const PivotOrder& order) {
  for (int round = order.rounds() - 1; round >= 0; --round) {
    repair_round(std::ranges::equal_range(order.columns(), round, {}, &UnboundedColumn::round),
                 order.far());
  }
}

void DualRepair::repair_round(std::span<const UnboundedColumn> round, double far) {
  for (const UnboundedColumn& unbounded : round) post_price(unbounded.block, unbounded.column);
  consensus_.exchange_outgoing();
  for (const UnboundedColumn& unbounded : round) {
    if (unbounded.pivot < 0) continue;
    const BlockState& state = blocks_[unbounded.block];
    read_price_error(unbounded.block, unbounded.column, far);
    const double copies = state.shapes[unbounded.column].sharing == Sharing::twin ? 2 : 1;
    const double factor = copies / state.block.a.values[unbounded.pivot];
    double* y = &points_[unbounded.block].y(state.block.a.indices[unbounded.pivot]);
    for (const double error : prices_) *y++ += factor * error;
  }
}

/// Leaves a shared column's price where its copies will look for it.
void DualRepair::post_price(int block, int column) {
  const ColumnShape& shape = blocks_[block].shapes[column];
  if (shape.sharing == Sharing::none) return;
  read_own_price(block, column);
  if (shape.sharing == Sharing::twin) {
    std::ranges::copy(prices_, &consensus_.outgoing()(shape.slot));
  } else {
    points_[block].expected_prices[shape.slot] = expected_price();
  }
}

void DualRepair::read_own_price(int block, int column) {
  const linalg::SparseMatrix& a = blocks_[block].block.a;
  std::ranges::fill(prices_, 0.0);
  for (int k = a.starts[column]; k < a.starts[column + 1]; ++k) {
    const double value = a.values[k];
    const double* y = &points_[block].y(a.indices[k]);
    for (double& price : prices_) price -= value * *y++;
  }
}

/// By how much the mean price of the column's copies, as posted, exceeds its range.
void DualRepair::read_price_error(int block, int column, double far) {
  const BlockState& state = blocks_[block];
  const ColumnShape& shape = state.shapes[column];
  const linalg::LaneArray& posted = consensus_.outgoing();
  if (shape.sharing == Sharing::none) read_own_price(block, column);
  for (int lane = 0; lane < problem_.layout.lanes; ++lane) {
    double& price = prices_[lane];
    if (shape.sharing == Sharing::lanes) price = points_[block].expected_prices[shape.slot];
    if (shape.sharing == Sharing::twin) {
      price = (posted(shape.slot, lane) + posted(consensus_.twin(shape.slot), lane)) / 2;
    }
    const Bounds range = price_range(state, points_[block].implied[column], column, lane, far);
    price -= std::min(std::max(price, range.lower), range.upper);
  }
  std::fill(prices_.begin() + problem_.layout.lanes, prices_.end(), 0.0);
}

double DualRepair::expected_price() const {
  const std::vector<double>& probabilities = problem_.probabilities;
  return std::inner_product(probabilities.begin(), probabilities.end(), prices_.begin(), 0.0);
}

}  // namespace railwatt::engine
