#include "engine/admm/consensus_buffer.hpp"

#include <algorithm>

namespace railwatt::engine {

ConsensusBuffer::ConsensusBuffer(const Problem& problem, Communicator* communicator)
    : communicator_(communicator),
      ties_(static_cast<int>(problem.consensus.size())),
      lanes_(problem.layout.lanes),
      holders_(ties_),
      w_{{{2 * ties_, problem.layout}, {2 * ties_, problem.layout}}},
      notes_(2 * ties_, linalg::LaneLayout(1)) {
  for (int tie = 0; tie < ties_; ++tie) {
    const int peer = problem.consensus[tie].peer;
    if (peer < 0) continue;
    auto neighbour = std::ranges::find(neighbours_, peer, &Neighbour::peer);
    if (neighbour == neighbours_.end()) neighbour = neighbours_.insert(neighbour, {.peer = peer});
    neighbour->ties.push_back(tie);
  }
  for (Neighbour& neighbour : neighbours_) {
    neighbour.sent.resize(neighbour.ties.size() * lanes_);
    neighbour.received.resize(neighbour.sent.size());
  }
  messages_.reserve(neighbours_.size());
}

void ConsensusBuffer::deliver() {
  trade(outgoing(), lanes_);
  side_ = 1 - side_;
}

void ConsensusBuffer::trade(linalg::LaneArray& slots, int lanes) {
  if (neighbours_.empty()) return;
  messages_.clear();
  for (Neighbour& neighbour : neighbours_) {
    std::size_t size = 0;
    for (const int tie : neighbour.ties) {
      for (int lane = 0; lane < lanes; ++lane) neighbour.sent[size++] = slots(tie, lane);
    }
    messages_.push_back(
        {neighbour.peer, {neighbour.sent.data(), size}, {neighbour.received.data(), size}});
  }
  communicator_->swap(messages_);
  for (const Neighbour& neighbour : neighbours_) {
    const double* next = neighbour.received.data();
    for (const int tie : neighbour.ties) {
      for (int lane = 0; lane < lanes; ++lane) slots(twin(tie), lane) = *next++;
      slots.pad(twin(tie));
    }
  }
}

}  // namespace railwatt::engine
