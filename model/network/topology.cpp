#include "model/network/topology.hpp"

#include <algorithm>

#include "model/formulation/scenario_node.hpp"

namespace railwatt {

Topology::Topology(const Grid& grid)
    : grid_(grid),
      lines_at_(grid.areas.size()),
      in_service_(grid.lines.size(), true),
      on_cycle_(grid.lines.size()),
      nodes_(grid.areas.size()) {
  for (int k = 0; k < std::ssize(grid.lines); ++k) {
    lines_at_[grid.lines[k].from].push_back(k);
    lines_at_[grid.lines[k].to].push_back(k);
  }
  queue_.reserve(nodes_.size());
  analyse();
}

bool Topology::select(const Fan& fan, int stage) {
  if (holds_in(fan, stage)) return false;
  const ScenarioNode at(grid_, fan, stage, 0);
  for (std::size_t k = 0; k < in_service_.size(); ++k) in_service_[k] = grid_.lines[k].conducts(at);
  analyse();
  return true;
}

bool Topology::holds_in(const Fan& fan, int stage) const {
  const ScenarioNode at(grid_, fan, stage, 0);
  return std::ranges::equal(grid_.lines, in_service_,
                            [&](const Line& line, bool on) { return line.conducts(at) == on; });
}

bool Topology::splits(int line) const {
  return in_service_[line] && !on_cycle_[line] && grid_.lines[line].circuits == 1;
}

void Topology::analyse() {
  std::ranges::fill(nodes_, TreeNode{});
  grow_tree(grid_.network.reference);
  for (int area = 0; area < std::ssize(nodes_); ++area) {
    if (nodes_[area].reference < 0) grow_tree(area);
  }
  std::fill(on_cycle_.begin(), on_cycle_.end(), false);
  for (int k = 0; k < std::ssize(in_service_); ++k) {
    const Line& line = grid_.lines[k];
    if (in_service_[k] && nodes_[line.from].line_up != k && nodes_[line.to].line_up != k) {
      mark_cycle(k);
    }
  }
}

/// Breadth first.
void Topology::grow_tree(int root) {
  nodes_[root].reference = root;
  queue_.assign(1, root);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int area = queue_[next];
    for (const int line : lines_at_[area]) {
      const int other = grid_.lines[line].other_end(area);
      if (!in_service_[line] || nodes_[other].reference >= 0) continue;
      nodes_[other] = {root, nodes_[area].depth + 1, line};
      queue_.push_back(other);
    }
  }
}

/// A line outside the forest closes a cycle with the paths from its ends up to where they meet.
void Topology::mark_cycle(int chord) {
  on_cycle_[chord] = true;
  for (int one = grid_.lines[chord].from, other = grid_.lines[chord].to; one != other;) {
    int& deeper = nodes_[one].depth > nodes_[other].depth ? one : other;
    const int line = nodes_[deeper].line_up;
    on_cycle_[line] = true;
    deeper = grid_.lines[line].other_end(deeper);
  }
}

ReferenceAreas::ReferenceAreas(const Grid& grid, int stages)
    : topology_(grid), is_reference_(stages, std::vector<bool>(grid.areas.size())) {}

void ReferenceAreas::find(const Fan& fan) {
  for (int t = 0; t < std::ssize(is_reference_); ++t) {
    topology_.select(fan, t);
    for (int area = 0; area < std::ssize(is_reference_[t]); ++area) {
      is_reference_[t][area] = topology_.reference_of(area) == area;
    }
  }
}

}  // namespace railwatt
