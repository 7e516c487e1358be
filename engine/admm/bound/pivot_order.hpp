#pragma once

// Gives each unbounded column a row that implies its bounds: one in which it is the only unbounded
// column, once those of earlier rounds are left out. This is the order of bound propagation, and
// it crosses consensus constraints and processes.
//
// When no round is possible, some columns go without a row, and the rounds go on from there. The
// first are slacks with one bound, whose prices only need the right sign. The next is one root in
// each connected set, which suits angles, since they can all be shifted together.

#include <span>
#include <vector>

#include "engine/admm/kernel/kernel.hpp"

namespace railwatt::engine {

struct UnboundedColumn {
  int block = 0;
  int column = 0;
  int round = 0;
  int pivot = -1;  ///< an entry of A; -1 without a row, or if the twin has it
};

class PivotOrder {
 public:
  /// All must outlive it. Nothing is allocated later.
  PivotOrder(std::span<const BlockState> blocks, ConsensusBuffer& consensus,
             Communicator* communicator);

  /// Orders the columns with an implied bound of magnitude `far` or more.
  void find(std::span<const DualPoint> points, double far);

  /// By ascending round. The columns of one round are not in each other's pivot rows.
  [[nodiscard]] std::span<const UnboundedColumn> columns() const { return ordered_; }
  /// The same in all processes.
  [[nodiscard]] int rounds() const { return rounds_; }
  /// That of the last find().
  [[nodiscard]] double far() const { return far_; }

 private:
  struct Candidate : UnboundedColumn {
    double id = 0;  ///< unique over all processes
    bool is_slack = false;
    double bid = infinity;  ///< its id if it can end in this round; the lower of two twins does
  };

  template <class Visit>
  void for_each_entry(const Candidate& candidate, const Visit& visit) const;
  [[nodiscard]] bool anywhere(bool here) const;
  void bid_for_pivots();
  void bid_for_slacks();
  void bid_for_roots();
  bool agree_on_bids();
  [[nodiscard]] bool close_round();

  std::span<const BlockState> blocks_;
  ConsensusBuffer& consensus_;
  Communicator* communicator_;
  std::vector<int> first_rows_;  ///< by block, in the two arrays by row
  std::vector<int> candidates_in_row_;
  std::vector<double> least_id_in_row_;
  std::vector<Candidate> candidates_;
  std::vector<UnboundedColumn> ordered_;
  int rounds_ = 0;
  double far_ = infinity;
};

}  // namespace railwatt::engine
