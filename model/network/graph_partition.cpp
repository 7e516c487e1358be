// Recursive bisection by the method of Fiduccia and Mattheyses. A pass moves one node after
// another to the other side, each time the one that lowers the cut most or raises it least, and
// then goes back to the best split that it has seen.

#include "model/network/graph_partition.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>

#include "engine/bounds.hpp"

namespace railwatt {
namespace {

/// A split that misses its share of the work by this much of all work counts twice its cut.
constexpr double tolerated_imbalance = 0.08;
/// The nodes from which a side is grown, each for a try of its own.
constexpr int seeds = 8;

class Bisection {
 public:
  /// Side 1 is to get `share` of the work.
  Bisection(const WeightedGraph& graph, double share)
      : work_(graph.work), neighbours_(work_.size()), degrees_(work_.size()) {
    for (std::size_t k = 0; k < graph.edges.size(); ++k) {
      const auto [from, to] = graph.edges[k];
      neighbours_[from].push_back({to, graph.cut_costs[k]});
      neighbours_[to].push_back({from, graph.cut_costs[k]});
      degrees_[from] += graph.cut_costs[k];
      degrees_[to] += graph.cut_costs[k];
    }
    all_work_ = std::accumulate(work_.begin(), work_.end(), 0.0);
    share_ = share;
  }

  /// The side of each node. Neither is empty.
  std::vector<int> best_sides() {
    std::vector<int> best;
    double least = engine::infinity;
    const int nodes = static_cast<int>(work_.size());
    const int tries = std::min(seeds, nodes);
    for (int k = 0; k < tries; ++k) {
      sides_.assign(nodes, 0);
      crossing_.assign(nodes, 0);
      cut_ = side_work_ = 0;
      move(k * nodes / tries);
      while (improve()) {
      }
      if (score() < least) std::tie(least, best) = std::pair(score(), sides_);
    }
    return best;
  }

 private:
  struct Neighbour {
    int node = 0;
    double cut_cost = 0;
  };
  /// Nodes on the border come first, and among them those whose move leaves the least cut.
  using Priority = std::tuple<bool, double, int>;

  [[nodiscard]] Priority priority(int node) const {
    return {crossing_[node] < 0.5, degrees_[node] - 2 * crossing_[node], node};
  }
  [[nodiscard]] double imbalance() const {
    return (side_work_ / all_work_ - share_) / tolerated_imbalance;
  }
  [[nodiscard]] double score() const { return (1 + cut_) * (1 + imbalance() * imbalance()); }

  void move(int node) {
    sides_[node] = 1 - sides_[node];
    side_work_ += sides_[node] == 1 ? work_[node] : -work_[node];
    cut_ += degrees_[node] - 2 * crossing_[node];
    crossing_[node] = degrees_[node] - crossing_[node];
    for (const auto [other, cut_cost] : neighbours_[node]) {
      const bool waiting = queues_[sides_[other]].erase(priority(other)) > 0;
      crossing_[other] += sides_[other] == sides_[node] ? -cut_cost : cut_cost;
      if (waiting) queues_[sides_[other]].insert(priority(other));
    }
  }

  /// One pass. False if it has found nothing better.
  bool improve() {
    for (int node = 0; node < std::ssize(sides_); ++node) {
      queues_[sides_[node]].insert(priority(node));
    }
    std::vector<int> moves;
    std::size_t kept = 0;
    double least = score();
    // The last node of a side stays, so that neither side is ever empty.
    std::array sizes{queues_[0].size(), queues_[1].size()};
    for (int side = next_side(); !queues_[side].empty() && sizes[side] > 1; side = next_side()) {
      moves.push_back(std::get<int>(queues_[side].extract(queues_[side].begin()).value()));
      move(moves.back());
      --sizes[side];
      ++sizes[1 - side];
      if (score() < 0.999 * least) std::tie(least, kept) = std::pair(score(), moves.size());
    }
    queues_ = {};
    for (; moves.size() > kept; moves.pop_back()) move(moves.back());
    return kept > 0;
  }

  /// The side that has too much work, or else the one with the better move.
  [[nodiscard]] int next_side() const {
    if (std::abs(imbalance()) > 1 || queues_[0].empty() || queues_[1].empty()) {
      return imbalance() > 0 ? 1 : 0;
    }
    return *queues_[1].begin() < *queues_[0].begin() ? 1 : 0;
  }

  std::vector<double> work_;
  std::vector<std::vector<Neighbour>> neighbours_;
  std::vector<double> degrees_;  ///< by node: the cost of cutting all its edges
  double all_work_ = 0;
  double share_ = 0;

  std::vector<int> sides_;
  std::vector<double> crossing_;  ///< by node: the cost of those of its edges that are cut
  double cut_ = 0;
  double side_work_ = 0;                      ///< of side 1
  std::array<std::set<Priority>, 2> queues_;  ///< by side: the nodes that this pass has not moved
};

/// The nodes of one side in their order, with the edges between them.
WeightedGraph subgraph(const WeightedGraph& graph, const std::vector<int>& sides, int side) {
  WeightedGraph part;
  std::vector<int> places(sides.size());
  for (std::size_t node = 0; node < sides.size(); ++node) {
    places[node] = static_cast<int>(part.work.size());
    if (sides[node] == side) part.work.push_back(graph.work[node]);
  }
  for (std::size_t k = 0; k < graph.edges.size(); ++k) {
    const auto [from, to] = graph.edges[k];
    if (sides[from] != side || sides[to] != side) continue;
    part.edges.push_back({places[from], places[to]});
    part.cut_costs.push_back(graph.cut_costs[k]);
  }
  return part;
}

}  // namespace

std::vector<int> partition_graph(const WeightedGraph& graph, int parts) {
  const int nodes = static_cast<int>(graph.work.size());
  std::vector<int> part_of(nodes);
  if (parts >= nodes) std::iota(part_of.begin(), part_of.end(), 0);
  if (parts >= nodes || parts == 1) return part_of;

  const int half = parts / 2;
  const std::vector<int> sides = Bisection(graph, static_cast<double>(half) / parts).best_sides();
  const auto on_one = static_cast<int>(std::ranges::count(sides, 1));
  const int for_one = std::clamp(half, parts - (nodes - on_one), on_one);
  const std::array counts{parts - for_one, for_one};
  for (const int side : {0, 1}) {
    const std::vector<int> inner = partition_graph(subgraph(graph, sides, side), counts[side]);
    for (int node = 0, next = 0; node < nodes; ++node) {
      if (sides[node] == side) part_of[node] = side * counts[0] + inner[next++];
    }
  }
  return part_of;
}

}  // namespace railwatt
