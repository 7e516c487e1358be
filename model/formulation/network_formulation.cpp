#include "model/formulation/network_formulation.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace railwatt {
namespace {

constexpr engine::ColumnTraits angle_column{.rho = 0.5};
/// The row of a cycle may hold nothing but flows, so they stay sparse however many N-1 rows they
/// have.
constexpr engine::ColumnTraits cut_flow_column{.may_be_dense = false};
/// A line within a block is one column where a cut line is two.
constexpr engine::ColumnTraits whole_flow_column{.rho = 2, .may_be_dense = false};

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
    if (with_angle[k]) values.push_back(grid.lines[k].susceptance(grid.network));
  }
  if (values.empty()) values.push_back(1);
  std::ranges::sort(values);
  return values;
}

/// No two angles need differ by more. It bounds the columns of open lines, as the proof of the
/// lower bound requires, and never binds.
double angle_spread(const StepData& step) {
  double radians = 0;
  for (const Line& line : step.grid.lines)
    radians += step.fan.largest(line.limit_mw) / line.susceptance(step.grid.network);
  return radians;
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

NetworkFormulation::NetworkFormulation(const Grid& grid, const Partition& partition, int stages)
    : grid_(grid),
      stages_(stages),
      ends_(grid.lines.size()),
      conducts_(grid.lines.size() * stages),
      row_scales_(stages) {
  const bool regularised = grid.costs.regularization > 0;
  with_angle_ = regularised ? std::vector(grid.lines.size(), true) : lines_on_cycles(grid);
  const std::vector<double> susceptances = sorted_susceptances(grid, with_angle_);
  finest_radians_ = 1 / (4 * susceptances[susceptances.size() / 4]);

  Graph graph{partition};
  std::vector<std::set<int>> neighbours(grid.areas.size());
  std::vector<double> stiffness(grid.areas.size(), 1);
  for (int k = 0; k < std::ssize(grid.lines); ++k) {
    const Line& line = grid.lines[k];
    const double susceptance = line.susceptance(grid.network);
    for (const int side : {0, 1}) {
      const int area = side == 0 ? line.from : line.to;
      neighbours[area].insert(line.other_end(area));
      stiffness[area] = std::max(stiffness[area], susceptance);
      if (!partition.holds(area)) continue;
      if (partition.separates(line)) {
        add_half_line(graph, k, side);
      } else if (side == 0) {
        ends_[k][0].flow =
            add_branch(graph, {graph.node(line.from), graph.node(line.to)}, 1 / susceptance, k);
      }
      graph.areas.resize(graph.edges.size(), area);
    }
  }
  if (regularised) references_.emplace(grid, stages);
  for (int area = 0; regularised && area < std::ssize(grid.areas); ++area) {
    angle_copies_.push_back(1 + static_cast<int>(neighbours[area].size()));
    area_angles_.push_back(
        partition.holds(area)
            ? add_branch(graph, {graph.node(area), graph.ground(area)}, 1 / stiffness[area])
            : -1);
    graph.areas.resize(graph.edges.size(), area);
  }
  for (Cycle& cycle : cycle_basis(graph.nodes, graph.edges)) {
    const int area = graph.areas[cycle.front().edge];
    add_loop(area, std::move(cycle));
  }
}

int NetworkFormulation::add_branch(Graph& graph, Edge edge, double radians, int line) {
  graph.edges.push_back(edge);
  branches_.push_back({line >= 0 ? radians : std::max(radians, finest_radians_), line});
  return static_cast<int>(branches_.size()) - 1;
}

void NetworkFormulation::add_half_line(Graph& graph, int index, int side) {
  const Line& line = grid_.lines[index];
  const int area = side == 0 ? line.from : line.to;
  const int middle = graph.nodes++;
  const Edge half = side == 0 ? Edge{graph.node(area), middle} : Edge{middle, graph.node(area)};
  const double reactance = 1 / line.susceptance(grid_.network);
  End& end = ends_[index][side];
  end.flow = add_branch(graph, half, reactance / 2, index);
  if (!with_angle_[index]) return;
  end.angle = add_branch(graph, {middle, graph.ground(area)}, reactance);
  branches_[side == 0 ? end.angle : end.flow].void_without = index;
}

void NetworkFormulation::add_loop(int area, Cycle cycle) {
  double radians = 0;
  for (const Leg& leg : cycle) radians += branches_[leg.edge].radians;
  for (const Leg& leg : cycle) {
    double& open_radians = branches_[leg.edge].open_radians;
    open_radians = std::min(open_radians, radians);
  }
  loops_.push_back({area, std::move(cycle)});
}

void NetworkFormulation::formulate(BlockBuilder& builder) {
  const double spread = angle_spread(builder.step());
  for (int k = 0; k < std::ssize(ends_); ++k) formulate_line(builder, k, spread);
  if (references_) references_->find(builder.step().fan);
  for (int area = 0; area < std::ssize(area_angles_); ++area) formulate_angle(builder, area);
  for (const Loop& loop : loops_) formulate_loop(builder, loop);
}

Variables NetworkFormulation::flow(int line) const {
  const int branch = ends_[line][0].flow;
  if (branch >= 0) return branches_[branch].variables;
  return {.label = {.area = grid_.lines[line].from}, .shape = {Axis::stages, stages_}};
}

void NetworkFormulation::formulate_line(BlockBuilder& builder, int index, double spread) {
  const Line& line = grid_.lines[index];
  for (int t = 0; t < stages_; ++t)
    conducts_[index * stages_ + t] = static_cast<char>(line.conducts(builder.step().at(t)));
  const double open_mw = with_angle_[index] ? 2 * line.susceptance(grid_.network) * spread : 0;
  const Partition& partition = builder.partition();
  const bool cut = partition.separates(line);
  const std::array areas{line.from, line.to};
  std::array<Variables, 2> flows;
  std::array<Variables, 2> angles;
  for (const int side : {0, 1}) {
    const End& end = ends_[index][side];
    if (end.flow < 0) continue;
    flows[side] = branches_[end.flow].variables =
        cut ? builder.add_trajectory(areas[side], FirstStage::free, cut_flow_column)
            : builder.add_trajectory(areas[side], FirstStage::implied, whole_flow_column);
    line.formulate_flow(builder, flows[side], cut ? 0.5 : 1, {-open_mw, open_mw});
    if (end.angle < 0) continue;
    angles[side] = branches_[end.angle].variables =
        builder.add_trajectory(areas[side], FirstStage::free, angle_column);
  }
  if (!cut) flows[1] = flows[0];
  for (const int side : {0, 1}) {
    const Constraints& balance = builder.balance(areas[side]);
    for (int t = 0; flows[side] && t < stages_; ++t)
      builder.add_coefficient(balance, t, flows[side], t, conducts(index, t) ? 2 * side - 1 : 0);
  }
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
  branch.variables = builder.add_trajectory(area, FirstStage::implied, angle_column);
  builder.set_pieces(branch.variables, 1, [&](const ScenarioNode& at, std::span<Piece> pieces) {
    const double weight = angle_copies_[area] * at.regularization();
    pieces[0] = {.curvature = weight * branch.radians * branch.radians};
  });
  builder.set_bounds(branch.variables, [&](const ScenarioNode& at) {
    return references_->angle_range(area, at.stage());
  });
}

double NetworkFormulation::radians_in(const Branch& branch, int stage) const {
  return branch.line < 0 || conducts(branch.line, stage) ? branch.radians : branch.open_radians;
}

/// The row is scaled so that its residual is the MW by which one of its flows would be off.
void NetworkFormulation::formulate_loop(BlockBuilder& builder, const Loop& loop) {
  for (int t = 0; t < stages_; ++t) {
    double squares = 0;
    for (const Leg& leg : loop.cycle) {
      const Branch& branch = branches_[leg.edge];
      if (branch.line >= 0) squares += radians_in(branch, t) * radians_in(branch, t);
    }
    row_scales_[t] = 1 / std::sqrt(squares);
  }
  const Constraints rows = builder.add_equations({.area = loop.area}, builder.each_stage());
  for (const Leg& leg : loop.cycle) {
    const Branch& branch = branches_[leg.edge];
    for (int t = 0; t < stages_; ++t) {
      const bool is_void = branch.void_without >= 0 && !conducts(branch.void_without, t);
      builder.add_coefficient(rows, t, branch.variables, t,
                              is_void ? 0 : leg.sign * row_scales_[t] * radians_in(branch, t));
    }
  }
}

}  // namespace railwatt
