#include "engine/admm/bound/pivot_order.hpp"

#include <algorithm>
#include <cmath>

namespace railwatt::engine {
namespace {

/// One pass serves for angles. Columns that are left after these get no row.
constexpr int most_root_passes = 3;

// The parts of an id. Shared columns get the lower ones, since they are the likely angles.
constexpr double ids_per_process = 0x1p32;
constexpr double first_private_id = 0x1p50;

}  // namespace

PivotOrder::PivotOrder(std::span<const BlockState> blocks, ConsensusBuffer& consensus,
                       Communicator* communicator)
    : blocks_(blocks), consensus_(consensus), communicator_(communicator) {
  int rows = 0;
  std::size_t columns = 0;
  for (const BlockState& state : blocks) {
    first_rows_.push_back(rows);
    rows += state.block.a.rows;
    columns += state.block.a.columns;
  }
  candidates_in_row_.resize(rows);
  least_id_in_row_.resize(rows);
  candidates_.reserve(columns);
  ordered_.reserve(columns);
}

/// Calls visit(entry, row among those of all blocks) for the entries that are not zero.
template <class Visit>
void PivotOrder::for_each_entry(const Candidate& candidate, const Visit& visit) const {
  const linalg::SparseMatrix& a = blocks_[candidate.block].block.a;
  for (int k = a.starts[candidate.column]; k < a.starts[candidate.column + 1]; ++k) {
    if (a.values[k] != 0) visit(k, first_rows_[candidate.block] + a.indices[k]);
  }
}

void PivotOrder::find(std::span<const DualPoint> points, double far) {
  far_ = far;
  candidates_.clear();
  ordered_.clear();
  rounds_ = 0;
  std::ranges::fill(candidates_in_row_, 0);
  double id = communicator_ != nullptr ? ids_per_process * communicator_->process() : 0;
  for (int block = 0; block < std::ssize(blocks_); ++block) {
    for (int j = 0; j < blocks_[block].block.a.columns; ++j) {
      const auto [lower, upper] = points[block].implied[j];
      if (lower > -far && upper < far) continue;
      const bool shared = blocks_[block].shapes[j].sharing == Sharing::twin;
      const std::vector<int>& starts = blocks_[block].block.a.starts;
      const bool is_slack =
          !shared && starts[j + 1] == starts[j] + 1 && (lower > -far || upper < far);
      candidates_.push_back({{block, j}, ++id + (shared ? 0 : first_private_id), is_slack});
      for_each_entry(candidates_.back(), [&](int, int row) { ++candidates_in_row_[row]; });
    }
  }

  for (int root_passes = 0; anywhere(!candidates_.empty());) {
    bid_for_pivots();
    if (close_round()) continue;
    bid_for_slacks();
    if (close_round()) continue;
    if (++root_passes > most_root_passes) break;
    bid_for_roots();
    if (!close_round()) break;
  }
  for (const Candidate& left : candidates_) ordered_.push_back({left.block, left.column, rounds_});
}

bool PivotOrder::anywhere(bool here) const {
  double largest = here ? 1 : 0;
  if (communicator_ != nullptr) communicator_->reduce({}, {&largest, 1});
  return largest > 0;
}

/// Of several rows it takes that of the largest entry, whose multiplier needs the least change.
void PivotOrder::bid_for_pivots() {
  for (Candidate& candidate : candidates_) {
    const std::vector<double>& values = blocks_[candidate.block].block.a.values;
    int& pivot = candidate.pivot = -1;
    for_each_entry(candidate, [&](int entry, int row) {
      if (candidates_in_row_[row] > 1) return;
      if (pivot < 0 || std::abs(values[entry]) > std::abs(values[pivot])) pivot = entry;
    });
    candidate.bid = pivot >= 0 ? candidate.id : infinity;
  }
}

void PivotOrder::bid_for_slacks() {
  for (Candidate& candidate : candidates_)
    candidate.bid = candidate.is_slack ? candidate.id : infinity;
}

/// The least id spreads through each connected set, and its owner becomes the root.
void PivotOrder::bid_for_roots() {
  std::ranges::fill(least_id_in_row_, infinity);
  for (Candidate& candidate : candidates_) candidate.bid = candidate.id;
  for (bool spreading = true; anywhere(spreading);) {
    spreading = agree_on_bids();
    for (Candidate& candidate : candidates_) {
      for_each_entry(candidate, [&](int, int row) {
        double& least = least_id_in_row_[row];
        spreading |= least != candidate.bid;
        least = candidate.bid = std::min(least, candidate.bid);
      });
    }
  }
  for (Candidate& candidate : candidates_) {
    if (candidate.bid != candidate.id) candidate.bid = infinity;
  }
}

/// Gives two twins the lower of their bids. True if that has changed any.
bool PivotOrder::agree_on_bids() {
  linalg::LaneArray& bids = consensus_.scalars();
  const auto for_each_shared = [&](const auto& visit) {
    for (Candidate& candidate : candidates_) {
      const ColumnShape& shape = blocks_[candidate.block].shapes[candidate.column];
      if (shape.sharing == Sharing::twin) visit(candidate.bid, shape.slot);
    }
  };
  for_each_shared([&](double bid, int slot) { bids(slot) = bid; });
  consensus_.exchange_scalars();
  bool changed = false;
  for_each_shared([&](double& bid, int slot) {
    changed |= bids(consensus_.twin(slot)) < bid;
    bid = std::min(bid, bids(consensus_.twin(slot)));
  });
  return changed;
}

/// Moves the columns with a bid into the order. False if no process has any.
bool PivotOrder::close_round() {
  agree_on_bids();
  const auto has_bid = [](const Candidate& candidate) { return candidate.bid < infinity; };
  for (const Candidate& candidate : candidates_) {
    if (!has_bid(candidate)) continue;
    ordered_.push_back({candidate.block, candidate.column, rounds_,
                        candidate.bid == candidate.id ? candidate.pivot : -1});
    for_each_entry(candidate, [&](int, int row) { --candidates_in_row_[row]; });
  }
  if (!anywhere(std::erase_if(candidates_, has_bid) > 0)) return false;
  ++rounds_;
  return true;
}

}  // namespace railwatt::engine
