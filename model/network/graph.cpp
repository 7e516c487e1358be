#include "model/network/graph.hpp"

#include <algorithm>
#include <numeric>

namespace railwatt {
namespace {

/// Breadth-first search over the edges that have been opened.
class Search {
 public:
  Search(int nodes, std::span<const Edge> edges)
      : edges_(edges), exits_(nodes), arrivals_(nodes), seen_(nodes) {}

  void open(int edge) {
    exits_[edges_[edge].from].push_back({edge, 1});
    exits_[edges_[edge].to].push_back({edge, -1});
  }

  /// Goes out from `root` until it has reached `goal`, if there is one.
  const std::vector<int>& explore(int root, int goal = -1) {
    for (const int node : order_) seen_[node] = false;
    order_.assign(1, root);
    seen_[root] = true;
    for (std::size_t k = 0; k < order_.size() && (goal < 0 || !seen_[goal]); ++k) {
      for (const Leg& leg : exits_[order_[k]]) {
        const int next = leg.sign > 0 ? edges_[leg.edge].to : edges_[leg.edge].from;
        if (seen_[next]) continue;
        seen_[next] = true;
        arrivals_[next] = leg;
        order_.push_back(next);
      }
    }
    return order_;
  }

  [[nodiscard]] Leg arrival(int node) const { return arrivals_[node]; }

  /// The edge, which is not open, and the shortest way back.
  Cycle close(int edge) {
    const auto [from, to] = edges_[edge];
    explore(to, from);
    Cycle cycle{{edge, 1}};
    for (int node = from; node != to;) {
      const Leg& leg = cycle.emplace_back(arrivals_[node]);
      node = leg.sign > 0 ? edges_[leg.edge].from : edges_[leg.edge].to;
    }
    return cycle;
  }

 private:
  std::span<const Edge> edges_;
  std::vector<std::vector<Leg>> exits_;
  std::vector<Leg> arrivals_;
  std::vector<bool> seen_;
  std::vector<int> order_;
};

Search open_search(int nodes, std::span<const Edge> edges) {
  Search search(nodes, edges);
  for (int edge = 0; edge < std::ssize(edges); ++edge) search.open(edge);
  return search;
}

}  // namespace

/// Starts from a spanning forest and opens the other edges one by one, those near a root first.
/// Each closes a cycle that no earlier one holds, so the cycles are independent.
std::vector<Cycle> cycle_basis(int nodes, std::span<const Edge> edges) {
  Search whole = open_search(nodes, edges);
  Search growing(nodes, edges);
  std::vector<int> positions(nodes, -1);
  std::vector<int> chords(edges.size());
  std::iota(chords.begin(), chords.end(), 0);
  for (int root = 0, position = 0; root < nodes; ++root) {
    if (positions[root] >= 0) continue;
    for (const int node : whole.explore(root)) {
      positions[node] = position++;
      if (node == root) continue;
      growing.open(whole.arrival(node).edge);
      chords[whole.arrival(node).edge] = -1;
    }
  }
  std::erase(chords, -1);
  std::ranges::stable_sort(chords, {}, [&](int edge) {
    return std::max(positions[edges[edge].from], positions[edges[edge].to]);
  });

  std::vector<Cycle> cycles;
  for (const int chord : chords) {
    cycles.push_back(growing.close(chord));
    growing.open(chord);
  }
  return cycles;
}

std::vector<bool> edges_on_cycles(int nodes, std::span<const Edge> edges) {
  std::vector<bool> on_cycle(edges.size());
  for (const Cycle& cycle : cycle_basis(nodes, edges)) {
    for (const Leg& leg : cycle) on_cycle[leg.edge] = true;
  }
  return on_cycle;
}

}  // namespace railwatt
