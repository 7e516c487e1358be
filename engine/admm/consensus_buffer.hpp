#pragma once

#include <array>
#include <vector>

#include "engine/admm/problem.hpp"
#include "engine/parallel/communicator.hpp"

namespace railwatt::engine {

/// Where the two columns of each consensus constraint leave values for each other, in this process
/// or across two. Constraint c has the slots c and c + the number of constraints; the second is
/// the remote column's, if there is one.
class ConsensusBuffer {
 public:
  ConsensusBuffer(const Problem& problem, Communicator* communicator);

  /// The slot of the next column of `constraint` to ask.
  [[nodiscard]] int take_slot(int constraint) {
    return constraint + constraints_ * holders_[constraint]++;
  }
  [[nodiscard]] int twin(int slot) const {
    return slot < constraints_ ? slot + constraints_ : slot - constraints_;
  }

  /// An iteration reads the w of the one before, while its own go into the other array.
  [[nodiscard]] const linalg::LaneArray& incoming() const { return w_[side_]; }
  [[nodiscard]] linalg::LaneArray& outgoing() { return w_[1 - side_]; }
  /// 0 or 1, changing with each delivery.
  [[nodiscard]] int side() const { return side_; }
  /// Makes what is outgoing incoming.
  void deliver();

  /// Between two steps the outgoing array is free. This completes other values that were left in
  /// it, which are then read in place.
  void exchange_outgoing() { trade(outgoing(), lanes_); }

  /// One number for each slot, read in place once exchange_scalars() has been called.
  [[nodiscard]] linalg::LaneArray& scalars() { return scalars_; }
  void exchange_scalars() { trade(scalars_, 1); }

 private:
  struct Neighbour {
    int peer = 0;
    std::vector<int> constraints;
    std::vector<double> sent;
    std::vector<double> received;
  };

  void trade(linalg::LaneArray& slots, int lanes);

  Communicator* communicator_;
  int constraints_;
  int lanes_;
  int side_ = 0;
  std::vector<int> holders_;
  std::array<linalg::LaneArray, 2> w_;
  linalg::LaneArray scalars_;
  std::vector<Neighbour> neighbours_;
  std::vector<Communicator::Message> messages_;
};

}  // namespace railwatt::engine
