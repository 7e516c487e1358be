#include "engine/admm/consensus_buffer.hpp"

#include <algorithm>

namespace railwatt::engine {

ConsensusBuffer::ConsensusBuffer(const Problem& problem, Communicator* communicator)
    : communicator_(communicator),
      constraints_(static_cast<int>(problem.consensus.size())),
      lanes_(problem.layout.lanes),
      holders_(constraints_),
      w_{{{2 * constraints_, problem.layout}, {2 * constraints_, problem.layout}}},
      scalars_(2 * constraints_, linalg::LaneLayout(1)) {
  for (int constraint = 0; constraint < constraints_; ++constraint) {
    const int peer = problem.consensus[constraint].peer;
    if (peer < 0) continue;
    auto neighbour = std::ranges::find(neighbours_, peer, &Neighbour::peer);
    if (neighbour == neighbours_.end()) neighbour = neighbours_.insert(neighbour, {.peer = peer});
    neighbour->constraints.push_back(constraint);
  }
  for (Neighbour& neighbour : neighbours_) {
    neighbour.sent.resize(neighbour.constraints.size() * lanes_);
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
    for (const int constraint : neighbour.constraints) {
      for (int lane = 0; lane < lanes; ++lane) neighbour.sent[size++] = slots(constraint, lane);
    }
    messages_.push_back(
        {neighbour.peer, {neighbour.sent.data(), size}, {neighbour.received.data(), size}});
  }
  communicator_->swap(messages_);
  for (const Neighbour& neighbour : neighbours_) {
    const double* next = neighbour.received.data();
    for (const int constraint : neighbour.constraints) {
      for (int lane = 0; lane < lanes; ++lane) slots(twin(constraint), lane) = *next++;
      slots.pad(twin(constraint));
    }
  }
}

}  // namespace railwatt::engine
