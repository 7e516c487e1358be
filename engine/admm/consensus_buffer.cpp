#include "engine/admm/consensus_buffer.hpp"

#include <algorithm>

namespace railwatt::engine {

Mailbox::Mailbox(const Problem& problem, Exchange* exchange)
    : exchange_(exchange),
      ties_(static_cast<int>(problem.ties.size())),
      lanes_(problem.layout.lanes),
      holders_(ties_),
      w_{{{2 * ties_, problem.layout}, {2 * ties_, problem.layout}}},
      notes_(2 * ties_, linalg::LaneLayout(1)) {
  for (int tie = 0; tie < ties_; ++tie) {
    const int peer = problem.ties[tie].peer;
    if (peer < 0) continue;
    auto neighbour = std::ranges::find(neighbours_, peer, &Neighbour::peer);
    if (neighbour == neighbours_.end()) neighbour = neighbours_.insert(neighbour, {.peer = peer});
    neighbour->ties.push_back(tie);
  }
  for (Neighbour& neighbour : neighbours_) {
    neighbour.sent.resize(neighbour.ties.size() * lanes_);
    neighbour.received.resize(neighbour.sent.size());
  }
  parcels_.reserve(neighbours_.size());
}

void Mailbox::deliver() {
  trade(outgoing(), lanes_);
  side_ = 1 - side_;
}

void Mailbox::trade(linalg::LaneArray& slots, int lanes) {
  if (neighbours_.empty()) return;
  parcels_.clear();
  for (Neighbour& neighbour : neighbours_) {
    std::size_t size = 0;
    for (const int tie : neighbour.ties) {
      for (int lane = 0; lane < lanes; ++lane) neighbour.sent[size++] = slots(tie, lane);
    }
    parcels_.push_back(
        {neighbour.peer, {neighbour.sent.data(), size}, {neighbour.received.data(), size}});
  }
  exchange_->swap(parcels_);
  for (const Neighbour& neighbour : neighbours_) {
    const double* next = neighbour.received.data();
    for (const int tie : neighbour.ties) {
      for (int lane = 0; lane < lanes; ++lane) slots(twin(tie), lane) = *next++;
      slots.pad(twin(tie));
    }
  }
}

}  // namespace railwatt::engine
