#pragma once

// The network's part of the problem: flows, and Kirchhoff's voltage law without area angles.
//
// A line within a block is one trajectory. A line between two blocks has a flow in each, and the
// two are tied. If it lies on a cycle, the blocks also tie the angle at its middle. That is the
// paper's exchange of angles in a basis in which it converges several times faster.
//
// Within a block, the angle drops along whole lines and half lines. Think of each angle column as
// one more edge, from its node to a common ground. The rows are then the cycles of that graph.

#include <array>
#include <vector>

#include "model/formulation/block_builder.hpp"
#include "model/network/graph.hpp"

namespace railwatt {

class NetworkFormulation {
 public:
  NetworkFormulation(const Grid& grid, const Partition& partition);

  void formulate(BlockBuilder& builder);

 private:
  /// An edge of a block's graph. The angle drops along it by `radians` times its variables.
  struct Branch {
    double radians = 0;
    bool is_flow = true;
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

  int add_branch(Graph& graph, Edge edge, double radians, bool is_flow);
  void add_half_line(Graph& graph, const Line& line, int side, bool with_angle, End& end);

  [[nodiscard]] engine::ColumnTraits angle_column(const Branch& branch) const;
  void formulate_line(BlockBuilder& builder, const Line& line, const std::array<End, 2>& ends);
  void formulate_angle(BlockBuilder& builder, int area);
  void formulate_loop(BlockBuilder& builder, const Loop& loop) const;

  /// An angle counts in the MW that it would drive through its own line. On a very short line that
  /// would be a huge number, which hardly moves, so no unit is finer than this.
  double finest_radians_ = 0;
  /// How far a MW in the wrong place may move any angle.
  double mean_reactance_ = 0;
  std::vector<Branch> branches_;
  std::vector<std::array<End, 2>> ends_;  ///< by line
  std::vector<int> area_angles_;          ///< branches; only the regularisation needs any
  std::vector<int> angle_copies_;         ///< by area: how many the paper's local vectors hold
  std::vector<Loop> loops_;
};

}  // namespace railwatt
