#include "model/network/partition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <queue>
#include <ranges>

#include "model/error.hpp"
#include "model/network/graph_partition.hpp"

namespace railwatt {
namespace {

/// More zones keep more threads busy, but take more iterations. It is 2 from 24 areas on, and
/// doubles with four times as many.
int suitable_zones(const Grid& grid) {
  int zones = 1;
  while (24 * zones * zones <= std::ssize(grid.areas)) zones *= 2;
  return zones;
}

/// An area's work is about its number of columns in one stage. A cut line ties its flow, and on a
/// cycle an angle too, on which the two zones agree the more slowly the shorter the line is.
WeightedGraph area_graph(const Grid& grid) {
  WeightedGraph graph{.work = std::vector<double>(grid.areas.size())};
  for_each_asset(grid, [&](const Asset& asset) { graph.work[asset.area] += 2; });
  std::vector<double> susceptances;
  for (const Line& line : grid.lines) {
    graph.work[line.from] += 1;
    graph.work[line.to] += 1;
    graph.edges.push_back({line.from, line.to});
    susceptances.push_back(line.susceptance(grid.network));
  }
  const std::vector<bool> on_cycle =
      edges_on_cycles(static_cast<int>(grid.areas.size()), graph.edges);
  std::vector<double> sorted = susceptances;
  std::ranges::sort(sorted);
  for (std::size_t k = 0; k < susceptances.size(); ++k) {
    const double stiffness = std::min(susceptances[k] / sorted[sorted.size() / 4], 1e6);
    graph.cut_costs.push_back(on_cycle[k] ? 2 + stiffness : 1);
  }
  return graph;
}

/// The same graph with a node for each zone.
WeightedGraph zone_graph(const WeightedGraph& areas, const std::vector<int>& zone_of) {
  WeightedGraph zones{.work = std::vector<double>(std::ranges::max(zone_of) + 1)};
  for (std::size_t area = 0; area < zone_of.size(); ++area) {
    zones.work[zone_of[area]] += areas.work[area];
  }
  for (const auto [from, to] : areas.edges) {
    if (zone_of[from] == zone_of[to]) continue;
    zones.edges.push_back({zone_of[from], zone_of[to]});
    zones.cut_costs.push_back(1);
  }
  return zones;
}

/// An area without a name joins the zone that the shortest lines lead to. Those that no lines
/// connect with any named one are a zone together.
std::vector<int> named_zones(const Grid& grid) {
  std::vector<std::vector<const Line*>> lines_at(grid.areas.size());
  for (const Line& line : grid.lines) {
    lines_at[line.from].push_back(&line);
    lines_at[line.to].push_back(&line);
  }
  std::vector<int> zone_of(grid.areas.size(), -1);
  std::priority_queue<std::tuple<double, int, int>> offers;  // susceptance, area, zone
  const auto join = [&](int area, int zone) {
    zone_of[area] = zone;
    for (const Line* line : lines_at[area]) {
      offers.emplace(line->susceptance(grid.network), line->other_end(area), zone);
    }
  };
  std::map<std::string_view, int> zones;
  for (const Area& area : grid.areas) {
    if (!area.zone.empty()) join(area.area, zones.emplace(area.zone, zones.size()).first->second);
  }
  while (!offers.empty()) {
    const auto [susceptance, area, zone] = offers.top();
    offers.pop();
    if (zone_of[area] < 0) join(area, zone);
  }
  std::ranges::replace(zone_of, -1, static_cast<int>(zones.size()));
  return zone_of;
}

std::vector<int> assign_processes(const Grid& grid, const std::vector<int>& zone_of,
                                  int processes) {
  require_processes(grid, processes);
  std::vector<int> by_zone = partition_graph(zone_graph(area_graph(grid), zone_of), processes);
  for (const Area& area : grid.areas | std::views::reverse) {
    if (area.process) by_zone[zone_of[area.area]] = *area.process;
  }
  std::vector<int> process_of;
  process_of.reserve(grid.areas.size());
  for (const Area& area : grid.areas) {
    process_of.push_back(area.process.value_or(by_zone[zone_of[area.area]]));
  }
  return process_of;
}

}  // namespace

std::vector<int> find_zones(const Grid& grid, int count, int processes) {
  if (count == 0) {
    const auto is_named = [](const Area& area) { return !area.zone.empty(); };
    if (std::ranges::any_of(grid.areas, is_named)) return named_zones(grid);
    count = (suitable_zones(grid) + processes - 1) / processes * processes;
  }
  return count == 1 ? std::vector<int>(grid.areas.size())
                    : partition_graph(area_graph(grid), count);
}

void require_processes(const Grid& grid, int processes) {
  for (const Area& area : grid.areas) {
    if (area.process.value_or(0) < processes) continue;
    throw InputError(fmt::format(R"(area "{}": process is {}, but only processes 0 to {} run)",
                                 area.id, *area.process, processes - 1));
  }
}

Partition Partition::whole(const Grid& grid) {
  const std::vector<int> zeros(grid.areas.size());
  return {.blocks = 1, .block_of = zeros, .process_of = zeros, .zone_of = zeros};
}

Partition Partition::by_zone(const Grid& grid, int zones, int process, int processes) {
  const std::vector<int> zone_of = find_zones(grid, zones, processes);
  Partition partition{.process_of = processes == 1 ? std::vector<int>(zone_of.size())
                                                   : assign_processes(grid, zone_of, processes)};
  std::vector<int> block_of_zone(zone_of.size(), -1);
  for (std::size_t area = 0; area < zone_of.size(); ++area) {
    const bool held = partition.process_of[area] == process;
    int& block = block_of_zone[zone_of[area]];
    if (held && block < 0) block = partition.blocks++;
    partition.block_of.push_back(held ? block : -1);
    partition.zone_of.push_back(zone_of[area] * processes + partition.process_of[area]);
  }
  return partition;
}

}  // namespace railwatt
