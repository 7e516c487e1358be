#include "model/solve/repair.hpp"

namespace railwatt {
namespace {

constexpr int most_iterations = 5000;
constexpr int most_repair_rounds = 40;
constexpr double projection_accuracy_mw = 1e-6;
/// An overload this small is not worth shedding load for, nor such an error in the losses a round.
constexpr double harmless_mw = 1e-4;

/// Against a cost of ½ (MW from the plan)², and so like a detour of that many MW.
double penalty(Priority priority) {
  if (priority == Priority::load) return 1e5;
  return priority == Priority::ramp ? 1e4 : 1e3;
}

Grid without_costs(Grid grid) {
  grid.network.loss_price = 0;
  grid.costs = {};
  return grid;
}

}  // namespace

FirstStageRepair::FirstStageRepair(SolveContext& context)
    : grid_(without_costs(context.grid)),
      power_flow_(context.power_flow),
      islands_(grid_.areas.size()),
      angles_(grid_.areas.size()),
      network_(grid_, Partition::whole(grid_), 1),
      security_(
          grid_.security == Security::enforce
              ? &rows_.emplace(grid_, context.contingencies, 1, context.options.security_capacity)
              : nullptr) {
  for_each_asset(grid_, [&](const Asset& asset) { feeds_.push_back({.area = asset.area}); });
  if (grid_.network.supplies_losses) losses_.emplace(grid_, 1, 1);
  lay_out();
}

void FirstStageRepair::lay_out() {
  admm_.reset();
  builder_.emplace(grid_, Partition::whole(grid_), 1, 1,
                   [&](BlockBuilder& builder) { formulate(builder); });
  admm_.emplace(builder_->formulation().problem, 1);
}

/// It goes in rounds, as OuterLoop does.
void FirstStageRepair::repair(const StepData& given, Plan& plan) {
  const StepData step{given.grid, given.fan, given.state, losses_ ? &*losses_ : nullptr};
  if (losses_) {
    losses_->clear();
    losses_->compare(step.fan, plan);
  }
  if (rows_) rows_->clear();
  admm_->reset();
  bool has_new_rows = rows_.has_value();
  for (int round = 0; round < most_repair_rounds; ++round) {
    if (losses_) losses_->follow();
    if (has_new_rows && !rows_->capacity()) lay_out();
    dispatch(step, plan);
    has_new_rows =
        rows_ && rows_->add_violated(step, plan, 10 * harmless_mw) != ContingencyRows::Change::none;
    const bool has_new_losses = losses_ && losses_->compare(step.fan, plan) > harmless_mw;
    if (!has_new_rows && !has_new_losses) return;
  }
}

void FirstStageRepair::dispatch(const StepData& step, Plan& plan) {
  auto feed = feeds_.begin();
  for_each_asset(step.grid, [&](const auto& asset) {
    InjectionLimits& limits = (feed++)->limits = asset.injection_limits(step, plan);
    if (!std::isfinite(limits.planned_mw)) limits.planned_mw = 0;
  });
  project({grid_, step.fan, step.state});
  power_flow_.select(step.fan, 0);
  close_balance(&InjectionLimits::soft);
  close_balance(&InjectionLimits::hard);
  relieve_lines(step.at(0));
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
  security_.formulate(
      builder, [&](int line) { return network_.flow(line); }, penalty(Priority::security));
}

void FirstStageRepair::project(const StepData& step) {
  builder_->fill(step, [&](BlockBuilder& builder) { formulate(builder); });
  engine::SolveStats stats;
  admm_->run({.max_iterations = most_iterations}, stats, [](const engine::IterationInfo& progress) {
    return progress.primal_residual <= projection_accuracy_mw && progress.dual_residual <= 1e-3;
  });
  for (Feed& feed : feeds_) feed.mw = admm_->iterate(0).z(feed.variables.first);
}

/// Each asset takes a share of its island's imbalance in proportion to the room that it has within
/// `range`.
void FirstStageRepair::close_balance(Bounds InjectionLimits::* range) {
  std::ranges::fill(islands_, Island{});
  for (const Feed& feed : feeds_) island_of(feed.area).surplus_mw += feed.mw;
  const auto room_mw = [&](const Feed& feed) {
    const auto [lower, upper] = feed.limits.*range;
    return std::max(island_of(feed.area).surplus_mw > 0 ? feed.mw - lower : upper - feed.mw, 0.0);
  };
  for (const Feed& feed : feeds_) island_of(feed.area).room_mw += room_mw(feed);
  for (Feed& feed : feeds_) {
    const Island& island = island_of(feed.area);
    if (island.room_mw > 0)
      feed.mw -= std::clamp(island.surplus_mw / island.room_mw, -1.0, 1.0) * room_mw(feed);
  }
}

/// Scales the dispatch of each island down until all its lines are within their limits.
void FirstStageRepair::relieve_lines(const ScenarioNode& at) {
  std::ranges::fill(angles_, 0.0);
  for (const Feed& feed : feeds_) angles_[feed.area] += feed.mw;
  power_flow_.solve(angles_);
  for (int k = 0; k < std::ssize(grid_.lines); ++k) {
    const double load_mw = std::abs(power_flow_.flow_mw(k, angles_));
    const double rated_mw = grid_.lines[k].rating_mw(at);
    double& scale = island_of(grid_.lines[k].from).scale;
    if (load_mw > rated_mw + harmless_mw) scale = std::min(scale, rated_mw / load_mw);
  }
  for (Feed& feed : feeds_) feed.mw *= island_of(feed.area).scale;
  for (const Area& area : grid_.areas) angles_[area.area] *= island_of(area.area).scale;
}

void FirstStageRepair::write(const StepData& step, Plan& plan) const {
  for (int m = 0; m < plan.scenarios; ++m) {
    const ScenarioNode at = step.at(0, m);
    auto feed = feeds_.begin();
    for_each_asset(step.grid,
                   [&](const auto& asset) { asset.inject(step, at, (feed++)->mw, plan); });
    for (const Area& area : grid_.areas) plan(area, Area::angle, at) = angles_[area.area];
    for (int k = 0; k < std::ssize(grid_.lines); ++k) {
      const double rated_mw = grid_.lines[k].rating_mw(at);
      plan(grid_.lines[k], Line::flow, at) =
          std::clamp(power_flow_.flow_mw(k, angles_), -rated_mw, rated_mw) + 0.0;  // not -0
    }
  }
}

}  // namespace railwatt
