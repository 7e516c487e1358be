#include "model/solve/optimiser.hpp"

#include "engine/infeasibility/detector.hpp"
#include "model/solve/stopping_test.hpp"

namespace railwatt {
namespace {

/// The part of the rows' accuracy that finding the least violations may use up.
constexpr double narrowing_share = 0.5;

/// The problem is nearly linear, and finds its active set sooner with frequent restarts.
constexpr engine::Tuning tuning{.test_interval = 10,
                                .test_share = 0.06,
                                .sufficient_decay = 0.5,
                                .necessary_decay = 0.85,
                                .longest_epoch = 0.15};

Partition partition_for(const Grid& grid, const SolverOptions& options) {
  if (options.method == Method::central) return Partition::whole(grid);
  if (options.communicator == nullptr) return Partition::by_zone(grid, options.zones);
  return Partition::by_zone(grid, options.zones, options.communicator->process(),
                            options.communicator->processes());
}

}  // namespace

Optimiser::Optimiser(const Grid& grid, const PowerFlow& power_flow, int stages, int scenarios,
                     const SolverOptions& options)
    : options_(options),
      partition_(partition_for(grid, options)),
      network_(grid, partition_),
      builder_(grid, partition_, stages, scenarios, [&](Builder& builder) { formulate(builder); }),
      formulation_(builder_.formulation()),
      admm_(formulation_.problem, options.settings.threads, tuning, options.communicator),
      lexicographic_(formulation_.problem, admm_, options.communicator),
      warm_start_(formulation_, admm_),
      reader_(formulation_, admm_, partition_, power_flow, options.communicator) {}

void Optimiser::formulate(Builder& builder) {
  for_each_asset(builder.instant().grid, [&](const auto& asset) {
    if (partition_.holds(asset.area)) asset.formulate(builder);
  });
  network_.formulate(builder);
}

void Optimiser::pose(const StepData& instant, std::span<const int> idle) {
  builder_.fill(instant, [&](Builder& builder) { formulate(builder); });
  for (const int quantity : idle) {
    const Track track = formulation_.quantities[quantity];
    if (track) formulation_.problem.blocks[track.block].upper.fill(track.first, 0);
  }
}

/// Most instants are feasible, so the paper's own problem is tried first. If that raises doubt, the
/// least violations are found, which may well be none, and the cost is minimised among them.
bool Optimiser::solve(const StepData& instant, std::span<const int> idle, engine::SolveStats& stats,
                      Plan& plan) {
  pose(instant, idle);
  if (idle.empty()) warm_start_.move_to(instant.fan.now);
  engine::harden(formulation_.problem, formulation_.elastics);
  Result result = minimise_cost(instant, false, stats, plan);

  if (result == Result::doubtful) {
    pose(instant, idle);
    const double accuracy = narrowing_share * StoppingTest::margin * options_.accuracy();
    const bool narrowed = lexicographic_.narrow(formulation_.elastics, constraint_count, accuracy,
                                                options_.settings, stats);
    result = narrowed ? minimise_cost(instant, true, stats, plan) : Result::stopped;
  }
  reader_.complete(instant, result == Result::converged, plan);
  return result == Result::converged;
}

Optimiser::Result Optimiser::minimise_cost(const StepData& instant, bool known_feasible,
                                           engine::SolveStats& stats, Plan& plan) {
  const double row_share = known_feasible ? 1 - narrowing_share : 1;
  StoppingTest test(admm_, options_, row_share, instant.grid.costs.regularization > 0);
  engine::InfeasibilityDetector watch(formulation_.problem, options_.communicator);
  Result result = Result::stopped;
  admm_.run(options_.settings, stats, [&](const engine::IterationInfo& progress) {
    if (test.accepts(progress, [&] { return reader_.inspect(instant, plan); })) {
      result = Result::converged;
    } else if (!known_feasible && !progress.at_limit && watch.suspects(progress)) {
      result = Result::doubtful;
    }
    test.report(progress, plan.outcome);
    return result != Result::stopped;
  });
  return result;
}

}  // namespace railwatt
