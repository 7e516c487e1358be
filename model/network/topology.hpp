#pragma once

#include <vector>

#include "model/scenarios/fan.hpp"

namespace railwatt {

/// The lines that are in service in one stage, and the islands that they make.
/// Nothing is allocated after construction.
class Topology {
 public:
  /// With all lines in service. The grid must outlive it.
  explicit Topology(const Grid& grid);

  /// Takes the lines' states in `stage`. True if any has changed.
  bool select(const Fan& fan, int stage);
  /// Whether the lines' states in `stage` are the selected ones.
  [[nodiscard]] bool holds_in(const Fan& fan, int stage) const;

  [[nodiscard]] bool in_service(int line) const { return in_service_[line]; }
  /// The area whose angle is zero in the island of `area`, and which stands for that island: the
  /// network's reference, or else the island's first area.
  [[nodiscard]] int reference_of(int area) const { return nodes_[area].reference; }
  /// Whether the line is in service, and the loss of one of its circuits would split its island.
  [[nodiscard]] bool splits(int line) const;

 private:
  /// An area in a spanning forest.
  struct TreeNode {
    int reference = -1;
    int depth = 0;
    int line_up = -1;  ///< to its parent
  };

  void analyse();
  void grow_tree(int root);
  void mark_cycle(int chord);

  const Grid& grid_;
  std::vector<std::vector<int>> lines_at_;  ///< by area
  std::vector<bool> in_service_;
  std::vector<bool> on_cycle_;
  std::vector<TreeNode> nodes_;
  std::vector<int> queue_;
};

/// The reference areas of each stage. Nothing is allocated after construction.
class ReferenceAreas {
 public:
  /// The grid must outlive it.
  ReferenceAreas(const Grid& grid, int stages);

  void find(const Fan& fan);
  /// Zero for a reference area, and free otherwise.
  [[nodiscard]] Bounds angle_range(int area, int stage) const {
    return is_reference_[stage][area] ? Bounds{0, 0} : Bounds{-infinity, infinity};
  }

 private:
  Topology topology_;
  std::vector<std::vector<bool>> is_reference_;
};

}  // namespace railwatt
