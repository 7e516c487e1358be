#include "model/control/real_time_balancing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/control/real_time_water.hpp"
#include "model/solve/audit.hpp"

namespace railwatt {
namespace {

using Feed = RealTimeBalancing::Feed;

constexpr int most_loss_rounds = 40;
constexpr double loss_accuracy_mw = 1e-5;

/// No plan breaks it, so it takes no part in the order of giving way. Its priority only sorts it.
constexpr Constraint line_limit{
    .name = "line_limit",
    .unit = "MW",
    .priority = Priority::load,
    .too_high = R"(line "{id}" carries {size} more than its limit, after a forecast error)"};

Bounds towards_zero(double mw) {
  return {std::min(mw, 0.0), std::max(mw, 0.0)};
}

/// What each kind of asset feeds in as the real values arrive, and how it can move from there.
struct FeedRules {
  const StepData& expected;
  const StepData& real;
  const Plan& plan;
  double accuracy_mw;

  /// Power that was to be taken in full is taken in full. Any other stays at its planned feed.
  [[nodiscard]] double taken_mw(InputId offered, double planned_mw) const {
    const double real_mw = real.fan(offered, 0);
    const bool in_full = planned_mw >= expected.fan(offered, 0) - accuracy_mw;
    return in_full ? real_mw : std::min(planned_mw, real_mw);
  }

  /// An area that was to shed load draws no more than planned, as its lines may carry no more.
  void apply(const Area& area, Feed& feed) const {
    const InjectionLimits limits = area.injection_limits(real, plan);
    const double unserved_mw = plan(area, Area::unserved, 0, 0);
    if (std::abs(unserved_mw) <= accuracy_mw) {
      feed.mw = limits.soft.lower + taken_mw(area.braking_mw, plan(area, Area::regen, 0, 0));
    } else if (unserved_mw > 0) {
      feed.mw =
          std::clamp(feed.mw, limits.soft.upper, std::max(limits.soft.upper, limits.hard.upper));
    } else {
      feed.mw =
          std::clamp(feed.mw, limits.hard.lower, std::max(limits.hard.lower, limits.soft.lower));
    }
    feed.range[Feed::spill] = limits.soft;
    feed.range[Feed::load] = limits.hard;
  }

  void apply(const Renewable& renewable, Feed& feed) const {
    feed.mw = taken_mw(renewable.available_mw, feed.mw);
    feed.range[Feed::spill] = renewable.injection_limits(real, plan).hard;
  }

  void apply(const Converter& converter, Feed& feed) const {
    feed.range[Feed::converters] = converter.range_mw(real.at(0));
  }

  void apply(const Plant& plant, Feed& feed) const {
    const ScenarioNode at = real.at(0);
    Bounds range = plant.range_mw(at);
    if (plant.source >= 0) {
      const double share = share_of_headroom(real.grid.reservoirs[plant.source], real, plan);
      range.upper = std::lerp(feed.mw, range.upper, share);
    }
    feed.range[Feed::plants] = Bounds{plant.running_range_mw(at).lower, range.upper};
    feed.range[Feed::minimum_generation] = range;
  }

  /// A battery, or any other kind, never does more than its set-point.
  static void apply(const Asset& /*asset*/, Feed& feed) {
    feed.range[Feed::batteries] = towards_zero(feed.mw);
  }
};

void report_overloads(const StepData& real, double accuracy_mw, Plan& record) {
  Audit audit(real.fan, accuracy_mw, /*applied_only=*/true, record.outcome.relaxed);
  for (const Line& line : real.grid.lines) {
    const double over_mw = std::abs(record(line, Line::flow, 0, 0)) - line.rating_mw(real.at(0));
    audit.check({.constraint = &line_limit,
                 .kind = Line::kind,
                 .id = line.id,
                 .time = real.fan.now,
                 .length = stage_length,
                 .applied = true},
                [&](int) { return std::max(over_mw, 0.0); });
  }
}

/// The plan's outcome with the real first stage. What the plan took for a fact was only foreseen.
Outcome with_first_stage(Outcome planned, const Outcome& real) {
  planned.first_stage_cost = real.first_stage_cost;
  std::erase_if(planned.relaxed, [&](const Relaxation& foreseen) {
    return std::ranges::any_of(real.relaxed, [&](const Relaxation& fact) {
      return fact.constraint == foreseen.constraint && fact.id == foreseen.id &&
             fact.time == foreseen.time;
    });
  });
  for (Relaxation& foreseen : planned.relaxed) foreseen.applied = false;
  planned.relaxed.insert(planned.relaxed.end(), real.relaxed.begin(), real.relaxed.end());
  if (planned.status == Status::optimal && !planned.relaxed.empty())
    planned.status = Status::relaxed;
  return planned;
}

}  // namespace

RealTimeBalancing::RealTimeBalancing(const Grid& grid, const SolverOptions& options)
    : context_(grid, options) {
  if (grid.network.supplies_losses) losses_.emplace(grid, 1, 1);
}

/// Supplied losses depend on the flows, so it goes in rounds until the two agree.
Plan RealTimeBalancing::record(const StepData& expected, const Fan& real, const Plan& plan) {
  const SuppliedLosses* held = losses_ ? &*losses_ : nullptr;
  const StepData real_step{expected.grid, real, expected.state};
  Plan record = plan;
  context_.power_flow.select(real, 0);
  if (losses_) {
    losses_->clear();
    losses_->compare(real, plan);
  }
  for (int round = 0; round < most_loss_rounds; ++round) {
    if (losses_) losses_->follow();
    balance({expected.grid, expected.fan, expected.state, held},
            {expected.grid, real, expected.state, held}, plan, record);
    if (!losses_ || losses_->compare(real, record) <= loss_accuracy_mw) break;
  }
  follow_real_generation(real_step, record);
  evaluate(real_step, plan.outcome, record);
  return record;
}

void RealTimeBalancing::balance(const StepData& expected, const StepData& real, const Plan& plan,
                                Plan& record) {
  const FeedRules rules{expected, real, plan, context_.options.accuracy()};
  feeds_.clear();
  for_each_asset(real.grid, [&](const auto& asset) {
    Feed& feed =
        feeds_.emplace_back(Feed{asset.area, asset.injection_limits(expected, plan).planned_mw});
    rules.apply(asset, feed);
    feed.range[Feed::shutdown] = towards_zero(feed.mw);
  });
  for (int turn = 0; turn < Feed::turns; ++turn) share_by_headroom(static_cast<Feed::Turn>(turn));
  write(real, record);
}

void RealTimeBalancing::share_by_headroom(Feed::Turn turn) {
  struct Island {
    double surplus_mw = 0;
    double headroom_mw = 0;
  };
  std::vector<Island> islands(context_.grid.areas.size());
  const auto island_of = [&](const Feed& feed) -> Island& {
    return islands[context_.power_flow.topology().reference_of(feed.area)];
  };
  const auto headroom_mw = [&](const Feed& feed) {
    const auto [lower, upper] = feed.range[turn].value_or(Bounds{feed.mw, feed.mw});
    return std::max(island_of(feed).surplus_mw > 0 ? feed.mw - lower : upper - feed.mw, 0.0);
  };
  for (const Feed& feed : feeds_) island_of(feed).surplus_mw += feed.mw;
  for (const Feed& feed : feeds_) island_of(feed).headroom_mw += headroom_mw(feed);
  for (Feed& feed : feeds_) {
    const auto [surplus_mw, all_mw] = island_of(feed);
    if (all_mw > 0) feed.mw -= std::clamp(surplus_mw / all_mw, -1.0, 1.0) * headroom_mw(feed);
  }
}

void RealTimeBalancing::write(const StepData& real, Plan& record) {
  const Grid& grid = real.grid;
  std::vector<double> angles(grid.areas.size());
  for (const Feed& feed : feeds_) angles[feed.area] += feed.mw;
  context_.power_flow.solve(angles);
  for (int m = 0; m < record.scenarios; ++m) {
    const ScenarioNode at = real.at(0, m);
    auto feed = feeds_.begin();
    for_each_asset(grid, [&](const auto& asset) { asset.inject(real, at, (feed++)->mw, record); });
    for (const Area& area : grid.areas) record(area, Area::angle, at) = angles[area.area];
    for (int k = 0; k < std::ssize(grid.lines); ++k)
      record(grid.lines[k], Line::flow, at) =
          context_.power_flow.flow_mw(k, angles) + 0.0;  // not -0
  }
}

/// The later stages do not follow from the real first one, so only that is judged.
void RealTimeBalancing::evaluate(const StepData& real, const Outcome& planned, Plan& record) {
  const double accuracy_mw = context_.options.accuracy();
  if (real.grid.security != Security::off) context_.contingencies.screen(real.fan, 1, record);
  PlanEvaluator(real.grid, record.stages, record.scenarios)
      .evaluate(real, /*converged=*/false, accuracy_mw, record);
  report_overloads(real, accuracy_mw, record);
  record.outcome = with_first_stage(planned, record.outcome);
}

}  // namespace railwatt
