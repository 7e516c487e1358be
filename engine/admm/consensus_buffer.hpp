#pragma once

#include <array>
#include <vector>

#include "engine/admm/problem.hpp"
#include "engine/parallel/communicator.hpp"

namespace railwatt::engine {

/// Where the two columns of each tie leave values for each other, in this process or across two.
/// ConsensusConstraint t has the slots t and t + the number of ties; the second is the remote
/// column's, if any.
class ConsensusBuffer {
 public:
  ConsensusBuffer(const Problem& problem, Communicator* communicator);

  /// The slot of the next column of `tie` to ask.
  [[nodiscard]] int take_slot(int tie) { return tie + ties_ * holders_[tie]++; }
  [[nodiscard]] int twin(int slot) const { return slot < ties_ ? slot + ties_ : slot - ties_; }

  /// An iteration reads the w of the one before, while its own go into the other array.
  [[nodiscard]] const linalg::LaneArray& incoming() const { return w_[side_]; }
  [[nodiscard]] linalg::LaneArray& outgoing() { return w_[1 - side_]; }
  /// 0 or 1, changing with each delivery.
  [[nodiscard]] int side() const { return side_; }
  /// Makes what is outgoing incoming.
  void deliver();

  /// One number for each slot, read in place once deliver_notes() has been called.
  [[nodiscard]] linalg::LaneArray& notes() { return notes_; }
  void deliver_notes() { trade(notes_, 1); }

 private:
  struct Neighbour {
    int peer = 0;
    std::vector<int> ties;
    std::vector<double> sent;
    std::vector<double> received;
  };

  void trade(linalg::LaneArray& slots, int lanes);

  Communicator* communicator_;
  int ties_;
  int lanes_;
  int side_ = 0;
  std::vector<int> holders_;
  std::array<linalg::LaneArray, 2> w_;
  linalg::LaneArray notes_;
  std::vector<Neighbour> neighbours_;
  std::vector<Communicator::Message> messages_;
};

}  // namespace railwatt::engine
