#include "model/solve/repair.hpp"

namespace railwatt {
namespace {

constexpr int most_iterations = 5000;
constexpr double projection_accuracy_mw = 1e-6;
/// An overload this small is not worth shedding load for.
constexpr double harmless_mw = 1e-4;

/// Against a cost of ½ (MW from the plan)², and so like a detour of that many MW.
double penalty(Priority priority) {
  return priority == Priority::load ? 1e5 : 1e3;
}

Grid without_costs(Grid grid) {
  grid.network.loss_price = 0;
  grid.costs = {};
  return grid;
}

}  // namespace

FirstStageRepair::FirstStageRepair(const Grid& grid, const PowerFlow& power_flow)
    : grid_(without_costs(grid)),
      power_flow_(power_flow),
      feeds_(feeds_of(grid)),
      angles_(grid.areas.size()),
      network_(grid_, Partition::whole(grid)),
      builder_(grid_, Partition::whole(grid), 1, 1,
               [&](BlockBuilder& builder) { formulate(builder); }),
      admm_(builder_.formulation().problem, 1) {}

std::vector<FirstStageRepair::Feed> FirstStageRepair::feeds_of(const Grid& grid) {
  std::vector<Feed> feeds;
  for_each_asset(grid, [&](const Asset& asset) { feeds.push_back({.area = asset.area}); });
  return feeds;
}

void FirstStageRepair::repair(const StepData& step, Plan& plan) {
  auto feed = feeds_.begin();
  for_each_asset(step.grid, [&](const auto& asset) {
    InjectionLimits& limits = (feed++)->limits = asset.injection_limits(step, plan);
    if (!std::isfinite(limits.planned_mw)) limits.planned_mw = 0;
  });
  project({grid_, step.fan, step.state});
  close_balance(&InjectionLimits::soft);
  close_balance(&InjectionLimits::hard);
  relieve_lines();
  write(step, plan);
}

void FirstStageRepair::formulate(BlockBuilder& builder) {
  for (Feed& feed : feeds_) {
    const InjectionLimits& limits = feed.limits;
    feed.variables = builder.add_injection({.area = feed.area});
    builder.set_bounds(feed.variables, [&](const ScenarioNode&) { return limits.hard; });
    builder.set_pieces(feed.variables, 3, [&](const ScenarioNode&, std::span<Piece> pieces) {
      pieces[0] = {0, -limits.planned_mw - penalty(limits.priority), 1};
      pieces[1] = {limits.soft.lower, -limits.planned_mw, 1};
      pieces[2] = {limits.soft.upper, -limits.planned_mw + penalty(limits.priority), 1};
    });
  }
  network_.formulate(builder);
}

void FirstStageRepair::project(const StepData& step) {
  builder_.fill(step, [&](BlockBuilder& builder) { formulate(builder); });
  admm_.reset();
  engine::SolveStats stats;
  admm_.run({.max_iterations = most_iterations}, stats, [](const engine::IterationInfo& progress) {
    return progress.primal_residual <= projection_accuracy_mw && progress.dual_residual <= 1e-3;
  });
  for (Feed& feed : feeds_) feed.mw = admm_.iterate(0).z(feed.variables.first);
}

/// Each asset takes a share of the imbalance in proportion to the room that it has within `range`.
void FirstStageRepair::close_balance(Bounds InjectionLimits::* range) {
  double surplus = 0;
  for (const Feed& feed : feeds_) surplus += feed.mw;
  const auto room = [&](const Feed& feed) {
    const auto [lower, upper] = feed.limits.*range;
    return std::max(surplus > 0 ? feed.mw - lower : upper - feed.mw, 0.0);
  };
  double all_room = 0;
  for (const Feed& feed : feeds_) all_room += room(feed);
  if (all_room == 0) return;
  const double share = std::clamp(surplus / all_room, -1.0, 1.0);
  for (Feed& feed : feeds_) feed.mw -= share * room(feed);
}

double FirstStageRepair::flow_mw(const Line& line) const {
  return line.susceptance_mw_per_rad * (angles_[line.from] - angles_[line.to]);
}

/// Scales the whole dispatch down until every line is within its limit.
void FirstStageRepair::relieve_lines() {
  std::ranges::fill(angles_, 0.0);
  for (const Feed& feed : feeds_) angles_[feed.area] += feed.mw;
  power_flow_.solve(angles_);
  double scale = 1;
  for (const Line& line : grid_.lines) {
    const double load_mw = std::abs(flow_mw(line));
    if (load_mw > line.limit_mw + harmless_mw) scale = std::min(scale, line.limit_mw / load_mw);
  }
  for (Feed& feed : feeds_) feed.mw *= scale;
  for (double& angle : angles_) angle *= scale;
}

void FirstStageRepair::write(const StepData& step, Plan& plan) const {
  for (int m = 0; m < plan.scenarios; ++m) {
    const ScenarioNode at = step.at(0, m);
    auto feed = feeds_.begin();
    for_each_asset(step.grid,
                   [&](const auto& asset) { asset.inject(step, at, (feed++)->mw, plan); });
    for (const Area& area : grid_.areas) plan(area, Area::angle, at) = angles_[area.area];
    for (const Line& line : grid_.lines) {
      plan(line, Line::flow, at) = std::clamp(flow_mw(line), -line.limit_mw, line.limit_mw);
    }
  }
}

}  // namespace railwatt
