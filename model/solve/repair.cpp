#include "model/solve/repair.hpp"

namespace railwatt {
namespace {

constexpr int most_iterations = 5000;
constexpr double projection_accuracy_mw = 1e-6;
/// An overload this small is not worth shedding load for.
constexpr double harmless_mw = 1e-4;

/// Against a cost of ½ (MW from the plan)², and so like a detour of that many MW.
double penalty(Constraint constraint) {
  return constraint == Constraint::load ? 1e5 : 1e3;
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
      builder_(grid_, Partition::whole(grid), 1, 1, [&](Builder& builder) { formulate(builder); }),
      admm_(builder_.formulation().problem, 1) {}

std::vector<FirstStageRepair::Feed> FirstStageRepair::feeds_of(const Grid& grid) {
  std::vector<Feed> feeds;
  for_each_asset(grid, [&](const Asset& asset) { feeds.push_back({.area = asset.area}); });
  return feeds;
}

void FirstStageRepair::repair(const StepData& instant, Plan& plan) {
  auto feed = feeds_.begin();
  for_each_asset(instant.grid, [&](const auto& asset) {
    InjectionLimits& offer = (feed++)->offer = asset.offer(instant, plan);
    if (!std::isfinite(offer.planned_mw)) offer.planned_mw = 0;
  });
  project({grid_, instant.fan, instant.state});
  close_balance(&InjectionLimits::soft);
  close_balance(&InjectionLimits::hard);
  relieve_lines();
  write(instant, plan);
}

void FirstStageRepair::formulate(Builder& builder) {
  for (Feed& feed : feeds_) {
    const InjectionLimits& offer = feed.offer;
    feed.track = builder.trajectory(feed.area);
    builder.link(builder.balance(feed.area), feed.track, 1);
    builder.bound(feed.track, [&](const ScenarioNode&) { return offer.hard; });
    builder.price(feed.track, [&](const ScenarioNode&) {
      return std::array{Piece{0, -offer.planned_mw - penalty(offer.constraint), 1},
                        Piece{offer.soft.lower, -offer.planned_mw, 1},
                        Piece{offer.soft.upper, -offer.planned_mw + penalty(offer.constraint), 1}};
    });
  }
  network_.formulate(builder);
}

void FirstStageRepair::project(const StepData& instant) {
  builder_.fill(instant, [&](Builder& builder) { formulate(builder); });
  admm_.reset();
  engine::SolveStats stats;
  admm_.run({.max_iterations = most_iterations}, stats, [](const engine::IterationInfo& progress) {
    return progress.primal_residual <= projection_accuracy_mw && progress.dual_residual <= 1e-3;
  });
  for (Feed& feed : feeds_) feed.mw = admm_.iterate(0).z(feed.track.first);
}

/// Each asset takes a share of the imbalance in proportion to the room that it has within `range`.
void FirstStageRepair::close_balance(Bounds InjectionLimits::* range) {
  double surplus = 0;
  for (const Feed& feed : feeds_) surplus += feed.mw;
  const auto room = [&](const Feed& feed) {
    const auto [lower, upper] = feed.offer.*range;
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

void FirstStageRepair::write(const StepData& instant, Plan& plan) const {
  for (int m = 0; m < plan.scenarios; ++m) {
    const ScenarioNode at = instant.at(0, m);
    auto feed = feeds_.begin();
    for_each_asset(instant.grid,
                   [&](const auto& asset) { asset.inject(instant, at, (feed++)->mw, plan); });
    for (const Area& area : grid_.areas) plan(area, Area::angle, at) = angles_[area.area];
    for (const Line& line : grid_.lines) {
      plan(line, Line::flow, at) = std::clamp(flow_mw(line), -line.limit_mw, line.limit_mw);
    }
  }
}

}  // namespace railwatt
