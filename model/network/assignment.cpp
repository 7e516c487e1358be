#include "model/network/assignment.hpp"

#include <algorithm>
#include <numeric>

#include "model/error.hpp"
#include "model/network/graph.hpp"

namespace railwatt {
namespace {

/// By area: about its number of columns in one stage.
std::vector<int> area_work(const Grid& grid) {
  std::vector<int> work(grid.areas.size());
  for_each_asset(grid, [&](const Asset& asset) { work[asset.area] += 2; });
  for (const Line& line : grid.lines) {
    work[line.from] += 2;
    work[line.to] += 2;
  }
  return work;
}

class Assignment {
 public:
  Assignment(const Grid& grid, int processes)
      : grid_(grid),
        work_(area_work(grid)),
        neighbours_(grid.areas.size()),
        process_of_(grid.areas.size(), -1),
        loads_(processes),
        fair_load_(std::accumulate(work_.begin(), work_.end(), 0.0) / processes) {
    for (const Line& line : grid.lines) {
      edges_.push_back({line.from, line.to});
      neighbours_[line.from].push_back(line.to);
      neighbours_[line.to].push_back(line.from);
    }
    for (const Area& area : grid.areas) {
      if (area.process) move(area.area, *area.process);
    }
  }

  /// Fills one process after another in a sweep from one end of the grid to the other.
  void sweep() {
    const auto areas = static_cast<int>(work_.size());
    const int far_end = breadth_first(areas, edges_, 0).back();
    int process = 0;
    for (const int area : breadth_first(areas, edges_, far_end)) {
      if (process_of_[area] >= 0) continue;
      while (process + 1 < std::ssize(loads_) && loads_[process] > 0 &&
             loads_[process] + work_[area] / 2.0 > fair_load_) {
        ++process;
      }
      move(area, process);
    }
  }

  /// Moves areas to a neighbour's process where that cuts fewer lines and keeps the work even.
  bool improve() {
    bool moved = false;
    for (const Area& area : grid_.areas) {
      if (area.process) continue;
      for (const int neighbour : neighbours_[area.area]) {
        const int from = process_of_[area.area];
        const int to = process_of_[neighbour];
        if (lines_to(area.area, to) <= lines_to(area.area, from)) continue;
        if (loads_[to] + work_[area.area] > 1.1 * fair_load_) continue;
        if (loads_[from] - work_[area.area] < 0.8 * fair_load_) continue;
        move(area.area, to);
        moved = true;
      }
    }
    return moved;
  }

  [[nodiscard]] const std::vector<int>& processes() const { return process_of_; }

 private:
  void move(int area, int process) {
    if (process_of_[area] >= 0) loads_[process_of_[area]] -= work_[area];
    loads_[process_of_[area] = process] += work_[area];
  }

  [[nodiscard]] auto lines_to(int area, int process) const -> std::ptrdiff_t {
    return std::ranges::count(neighbours_[area], process, [&](int k) { return process_of_[k]; });
  }

  const Grid& grid_;
  std::vector<int> work_;
  std::vector<Edge> edges_;
  std::vector<std::vector<int>> neighbours_;
  std::vector<int> process_of_;
  std::vector<int> loads_;
  double fair_load_;
};

}  // namespace

std::vector<int> assign_processes(const Grid& grid, int processes) {
  if (processes == 1) return std::vector<int>(grid.areas.size());
  for (const Area& area : grid.areas) {
    if (area.process.value_or(0) < processes) continue;
    throw InputError(fmt::format(R"(area "{}": process is {}, but only processes 0 to {} run)",
                                 area.id, *area.process, processes - 1));
  }
  Assignment assignment(grid, processes);
  assignment.sweep();
  while (assignment.improve()) {
  }
  return assignment.processes();
}

}  // namespace railwatt
