// The pattern of the problem, and with it the fill of its factors, does not depend on the number
// of scenarios. It is counted on a sketch for two, and each count is given a price in bytes. The
// prices are rounded up from what the classes hold, set-up included, and tests/bindings compares
// the sum with the allocator's own figure.

#include "model/control/memory.hpp"

#include <algorithm>

#include "engine/admm/projection.hpp"
#include "engine/parallel/thread_pool.hpp"
#include "model/formulation/network_formulation.hpp"
#include "model/formulation/security_formulation.hpp"
#include "model/solve/plan_evaluator.hpp"

namespace railwatt {
namespace {

// Numbers in each lane.
constexpr std::size_t numbers_per_column = 14;  ///< bounds, iterates and the saved warm start
constexpr std::size_t numbers_per_row = 7;
constexpr std::size_t numbers_per_tie = 5;

// Bytes that all lanes share.
constexpr std::size_t bytes_per_block = 8000;
constexpr std::size_t bytes_per_column = 680;
constexpr std::size_t bytes_per_row = 280;
constexpr std::size_t bytes_per_piece = 70;
constexpr std::size_t bytes_per_lane_entry = 24;  ///< the kernels' copies of a factor's entry
constexpr std::size_t bytes_per_term = 80;        ///< of the matrix that is factorised
constexpr std::size_t bytes_per_entry = 16;       ///< of a factor
constexpr std::size_t bytes_per_name = 400;
constexpr std::size_t bytes_per_output =
    3 * (sizeof(Output) + sizeof(Constraints));  ///< 3 builders
constexpr std::size_t fixed_bytes = 30'000;

std::size_t terms_of(const engine::Block& block, const engine::Projection& projection) {
  std::size_t terms = 0;
  for (int j = 0; j < block.a.columns; ++j) {
    const std::size_t entries = block.a.starts[j + 1] - block.a.starts[j];
    terms += projection.is_dense(j) ? entries + 1 : entries * (entries + 1) / 2;
  }
  return terms;
}

std::size_t problem_bytes(const Grid& grid, const Partition& partition, int stages,
                          const linalg::LaneLayout& layout, int threads, int security_rows) {
  NetworkFormulation network(grid, partition, stages);
  PowerFlow power_flow(grid);
  ContingencyAnalysis analysis(grid, power_flow);
  const ContingencyRows rows(grid, analysis, stages, security_rows);
  SecurityFormulation security(&rows);
  const BlockBuilder sketch(
      grid, partition, stages, std::min(layout.lanes, 2), [&](BlockBuilder& builder) {
        builder.formulate_items();
        network.formulate(builder);
        security.formulate(builder, [&](int line) { return network.flow(line); });
      });
  const engine::Problem& problem = sketch.formulation().problem;

  std::size_t bytes = 0;
  std::size_t numbers = numbers_per_tie * problem.consensus.size();
  std::size_t most_unknowns = 0;
  for (const engine::Block& block : problem.blocks) {
    const engine::Projection projection(block);
    const std::size_t unknowns = projection.size();
    most_unknowns = std::max(most_unknowns, unknowns);
    numbers += numbers_per_column * block.a.columns + numbers_per_row * block.a.rows +
               std::size_t{2} * block.costs.lane_pieces.size();
    if (grid.network.supplies_losses)  // the face of the least violations
      numbers += std::size_t{2} * block.a.columns + block.a.rows;
    bytes += bytes_per_block + bytes_per_column * block.a.columns + bytes_per_row * unknowns +
             bytes_per_piece * block.costs.pieces.size() +
             bytes_per_term * terms_of(block, projection) +
             (bytes_per_entry + bytes_per_lane_entry) * projection.factor().pattern().values;
  }
  const std::size_t scratch_numbers = most_unknowns * linalg::LaneLayout::group * (threads + 1);
  return bytes + sizeof(double) * (numbers * layout.stride + scratch_numbers);
}

/// The grid twice, the fan, the plan and its evaluation.
std::size_t data_bytes(const Grid& grid, int stages, std::size_t scenarios) {
  const PlanEvaluator evaluator(grid, stages, 1);
  std::size_t bytes = sizeof(Relaxation) * evaluator.most_relaxations() +
                      evaluator.workspace_bytes() * scenarios +
                      bytes_per_output * grid.quantity_names.size() +
                      (sizeof(double) + 2 * sizeof(std::string)) * scenarios;
  const auto add_trajectory = [&](const std::string& name, std::size_t count) {
    bytes += bytes_per_name + 4 * name.size() + sizeof(double) * count;
  };
  for (const Input& input : grid.inputs)
    add_trajectory(input.name, (stages + 2 * Fan::overhang) * (input.uncertain ? scenarios : 1));
  for (const std::string& name : grid.quantity_names) add_trajectory(name, stages * scenarios);
  const std::size_t nodes = stages * scenarios;
  if (grid.network.supplies_losses) bytes += 3 * sizeof(double) * grid.areas.size() * (nodes + 1);
  if (grid.security != Security::off)
    bytes += sizeof(PostContingencyFlow) * grid.lines.size() * nodes;
  return bytes;
}

}  // namespace

std::size_t controller_bytes(const Grid& grid, int stages, int scenarios,
                             const SolverOptions& options) {
  const int security_rows =
      grid.security == Security::enforce ? options.security_capacity.value_or(0) : 0;
  const Partition whole = Partition::whole(grid);
  const std::size_t optimiser = problem_bytes(
      grid, options.method == Method::central ? whole : Partition::by_zone(grid, options.zones),
      stages, linalg::LaneLayout(scenarios), engine::resolve_threads(options.settings.threads),
      security_rows);
  // The repair of a first stage has a smaller problem than that of one whole stage.
  const std::size_t repair = problem_bytes(grid, whole, 1, linalg::LaneLayout(1), 1, security_rows);
  const std::size_t power_flow = bytes_per_entry * grid.areas.size() * grid.areas.size() / 2;
  return fixed_bytes + optimiser + repair + power_flow + data_bytes(grid, stages, scenarios);
}

}  // namespace railwatt
