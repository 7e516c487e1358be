#pragma once

// The network's part of the problem: flows, and Kirchhoff's voltage law without area angles.
//
// A line within a block is one trajectory. A line between two blocks has a flow in each, and the
// two are tied. If it lies on a cycle, the blocks also tie the angle at its middle. That is the
// paper's exchange of angles in a basis in which it converges several times faster.
//
// Within a block, the angle drops along whole lines and half lines. Think of each angle column as
// one more edge, from its node to a common ground. The rows are then the cycles of that graph.
//
// An outage changes no pattern. In its stages the line's column leaves the balances and loses its
// rating, and so stands for the angle across the open line. Between two blocks, the flow column
// serves the first end alone and the angle column the second, so that nothing ties the two ends.

#include <array>
#include <optional>
#include <vector>

#include "model/formulation/block_builder.hpp"
#include "model/network/graph.hpp"
#include "model/network/topology.hpp"

namespace railwatt {

class NetworkFormulation {
 public:
  /// The grid must outlive it.
  NetworkFormulation(const Grid& grid, const Partition& partition, int stages);

  void formulate(BlockBuilder& builder);

  /// After formulate(): the flow of a line in the zone of its `from`, whoever holds that.
  [[nodiscard]] Variables flow(int line) const;

 private:
  /// An edge of a block's graph. The angle drops along it by `radians` times its variables.
  struct Branch {
    double radians = 0;
    int line = -1;  ///< if it is a flow
    /// While the line is out: that of the shortest cycle through it, which keeps the column small.
    double open_radians = infinity;
    int void_without = -1;  ///< a line during whose outage it drops out of its cycles
    Variables variables;
  };

  /// The branches of one end of a line; a whole line has only a flow, at its first end.
  struct End {
    int flow = -1;
    int angle = -1;
  };

  struct Loop {
    int area = 0;  ///< any in its block
    Cycle cycle;
  };

  struct Graph;

  int add_branch(Graph& graph, Edge edge, double radians, int line = -1);
  void add_half_line(Graph& graph, int index, int side);
  void add_loop(int area, Cycle cycle);

  void formulate_line(BlockBuilder& builder, int index, double spread);
  void formulate_angle(BlockBuilder& builder, int area);
  void formulate_loop(BlockBuilder& builder, const Loop& loop);
  [[nodiscard]] bool conducts(int line, int stage) const {
    return conducts_[line * stages_ + stage] != 0;
  }
  [[nodiscard]] double radians_in(const Branch& branch, int stage) const;

  const Grid& grid_;
  int stages_;
  std::vector<bool> with_angle_;  ///< by line: whether any row holds its angles
  /// An angle counts in the MW that it would drive through its own line. On a very short line that
  /// would be a huge number, which hardly moves, so no unit is finer than this.
  double finest_radians_ = 0;
  std::vector<Branch> branches_;
  std::vector<std::array<End, 2>> ends_;  ///< by line
  std::vector<int> area_angles_;          ///< branches; only the regularisation needs any
  std::vector<int> angle_copies_;         ///< by area: how many the paper's local vectors hold
  std::vector<Loop> loops_;
  std::optional<ReferenceAreas> references_;  ///< for the area angles
  std::vector<char> conducts_;                ///< by line and stage
  std::vector<double> row_scales_;            ///< of one loop, by stage
};

}  // namespace railwatt
