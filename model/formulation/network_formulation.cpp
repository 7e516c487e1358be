#include "model/formulation/network_formulation.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace railwatt {
namespace {

constexpr double angle_weight = 0.5;
/// A line within a block is one column where a cut line is two.
constexpr double whole_line_weight = 2;

std::vector<bool> lines_on_cycles(const Grid& grid) {
  std::vector<Edge> edges;
  edges.reserve(grid.lines.size());
  for (const Line& line : grid.lines) edges.push_back({line.from, line.to});
  return edges_on_cycles(static_cast<int>(grid.areas.size()), edges);
}

/// Of the lines whose angles are columns, in ascending order.
std::vector<double> sorted_susceptances(const Grid& grid, const std::vector<bool>& with_angle) {
  std::vector<double> values;
  for (std::size_t k = 0; k < grid.lines.size(); ++k) {
    if (with_angle[k]) values.push_back(grid.lines[k].susceptance_mw_per_rad);
  }
  if (values.empty()) values.push_back(1);
  std::ranges::sort(values);
  return values;
}

}  // namespace

/// The graphs of all blocks side by side. Nodes are the blocks' grounds, the areas, and then the
/// middles of lines.
struct NetworkFormulation::Graph {
  const Partition& partition;
  int nodes = partition.blocks + static_cast<int>(partition.block_of.size());
  std::vector<Edge> edges;
  std::vector<int> areas;  ///< by edge: one in its block

  [[nodiscard]] int ground(int area) const { return partition.block_of[area]; }
  [[nodiscard]] int node(int area) const { return partition.blocks + area; }
};

NetworkFormulation::NetworkFormulation(const Grid& grid, const Partition& partition)
    : ends_(grid.lines.size()) {
  const bool regularised = grid.costs.regularization > 0;
  const std::vector<bool> with_angle =
      regularised ? std::vector(grid.lines.size(), true) : lines_on_cycles(grid);
  const std::vector<double> susceptances = sorted_susceptances(grid, with_angle);
  finest_radians_ = 1 / (4 * susceptances[susceptances.size() / 4]);
  for (const double b : susceptances)
    mean_reactance_ += 1 / b / static_cast<double>(susceptances.size());

  Graph graph{partition};
  std::vector<std::set<int>> neighbours(grid.areas.size());
  std::vector<double> stiffness(grid.areas.size(), 1);
  for (std::size_t k = 0; k < grid.lines.size(); ++k) {
    const Line& line = grid.lines[k];
    for (const int side : {0, 1}) {
      const int area = side == 0 ? line.from : line.to;
      neighbours[area].insert(line.from + line.to - area);
      stiffness[area] = std::max(stiffness[area], line.susceptance_mw_per_rad);
      if (!partition.holds(area)) continue;
      if (partition.separates(line)) {
        add_half_line(graph, line, side, with_angle[k], ends_[k][side]);
      } else if (side == 0) {
        ends_[k][0].flow = add_branch(graph, {graph.node(line.from), graph.node(line.to)},
                                      1 / line.susceptance_mw_per_rad, true);
      }
      graph.areas.resize(graph.edges.size(), area);
    }
  }
  for (int area = 0; regularised && area < std::ssize(grid.areas); ++area) {
    angle_copies_.push_back(1 + static_cast<int>(neighbours[area].size()));
    area_angles_.push_back(
        partition.holds(area)
            ? add_branch(graph, {graph.node(area), graph.ground(area)}, 1 / stiffness[area], false)
            : -1);
    graph.areas.resize(graph.edges.size(), area);
  }
  for (Cycle& cycle : cycle_basis(graph.nodes, graph.edges)) {
    loops_.push_back({graph.areas[cycle.front().edge], std::move(cycle)});
  }
}

int NetworkFormulation::add_branch(Graph& graph, Edge edge, double radians, bool is_flow) {
  graph.edges.push_back(edge);
  branches_.push_back({is_flow ? radians : std::max(radians, finest_radians_), is_flow});
  return static_cast<int>(branches_.size()) - 1;
}

void NetworkFormulation::add_half_line(Graph& graph, const Line& line, int side, bool with_angle,
                                       End& end) {
  const int area = side == 0 ? line.from : line.to;
  const int middle = graph.nodes++;
  const Edge half = side == 0 ? Edge{graph.node(area), middle} : Edge{middle, graph.node(area)};
  const double reactance = 1 / line.susceptance_mw_per_rad;
  end.flow = add_branch(graph, half, reactance / 2, true);
  if (with_angle) end.angle = add_branch(graph, {middle, graph.ground(area)}, reactance, false);
}

engine::ColumnTraits NetworkFormulation::angle_column(const Branch& branch) const {
  return {.rho = angle_weight, .reach = std::max(mean_reactance_ / branch.radians, 1.0)};
}

void NetworkFormulation::formulate(BlockBuilder& builder) {
  const Grid& grid = builder.grid();
  for (std::size_t k = 0; k < ends_.size(); ++k) formulate_line(builder, grid.lines[k], ends_[k]);
  for (int area = 0; area < std::ssize(area_angles_); ++area) formulate_angle(builder, area);
  for (const Loop& loop : loops_) formulate_loop(builder, loop);
}

void NetworkFormulation::formulate_line(BlockBuilder& builder, const Line& line,
                                        const std::array<End, 2>& ends) {
  const Partition& partition = builder.partition();
  const bool cut = partition.separates(line);
  const std::array areas{line.from, line.to};
  std::array<Variables, 2> flows;
  std::array<Variables, 2> angles;
  for (const int side : {0, 1}) {
    const End& end = ends[side];
    if (end.flow < 0) continue;
    flows[side] = branches_[end.flow].variables =
        cut ? builder.add_trajectory(areas[side], FirstStage::free)
            : builder.add_trajectory(areas[side], FirstStage::implied, {.rho = whole_line_weight});
    line.formulate_flow(builder, flows[side], cut ? 0.5 : 1);
    if (end.angle < 0) continue;
    angles[side] = branches_[end.angle].variables =
        builder.add_trajectory(areas[side], FirstStage::free, angle_column(branches_[end.angle]));
  }
  if (!cut) flows[1] = flows[0];
  if (flows[0]) builder.add_coefficient(builder.balance(line.from), flows[0], -1);
  if (flows[1]) builder.add_coefficient(builder.balance(line.to), flows[1], 1);
  builder.bind_output(line, Line::flow, flows[0]);
  if (!cut) return;
  const int own = flows[0] ? 0 : 1;
  const int peer = partition.process_of[areas[1 - own]];
  builder.add_consensus(flows[own], flows[1 - own], peer);
  builder.add_consensus(angles[own], angles[1 - own], peer);
}

void NetworkFormulation::formulate_angle(BlockBuilder& builder, int area) {
  if (area_angles_[area] < 0) return;
  Branch& branch = branches_[area_angles_[area]];
  branch.variables = builder.add_trajectory(area, FirstStage::implied, angle_column(branch));
  builder.set_pieces(branch.variables, 1, [&](const ScenarioNode& at, std::span<Piece> pieces) {
    const double weight = angle_copies_[area] * at.regularization();
    pieces[0] = {.curvature = weight * branch.radians * branch.radians};
  });
  if (area == builder.grid().network.reference) {
    builder.set_bounds(branch.variables, [](const ScenarioNode&) { return Bounds{0, 0}; });
  }
}

/// The row is scaled so that its residual is the MW by which one of its flows would be off.
void NetworkFormulation::formulate_loop(BlockBuilder& builder, const Loop& loop) const {
  double squares = 0;
  for (const Leg& leg : loop.cycle) {
    const Branch& branch = branches_[leg.edge];
    if (branch.is_flow) squares += branch.radians * branch.radians;
  }
  const Constraints rows = builder.add_equations({.area = loop.area}, builder.each_stage());
  for (const Leg& leg : loop.cycle) {
    const Branch& branch = branches_[leg.edge];
    builder.add_coefficient(rows, branch.variables, leg.sign * branch.radians / std::sqrt(squares));
  }
}

}  // namespace railwatt
