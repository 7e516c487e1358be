#include "model/dispatch/optimiser.hpp"

#include "engine/divergence.hpp"
#include "model/dispatch/appraisal.hpp"

namespace railwatt {
namespace {

// How the promised accuracy is shared out.
constexpr double row_share = 0.8;
constexpr double narrowing_share = 0.5;  ///< of the rows' share, when constraints give way
constexpr double cost_share = 0.8;

Partition partition_for(const Grid& grid, const SolverOptions& options) {
  if (options.method == Method::central) return Partition::whole(grid);
  if (options.exchange == nullptr) return Partition::by_area(grid);
  return Partition::by_area(grid, options.exchange->process(), options.exchange->processes());
}

void copy_track(const linalg::LaneArray& from, const Track& track, double factor, int quantity,
                Plan& plan) {
  for (int t = 0; t < plan.stages; ++t) {
    for (int m = 0; m < plan.scenarios; ++m) {
      plan(quantity, t, m) = factor * from(track.first + t, m) + 0.0;  // never minus zero
    }
  }
}

/// The first stage is one balance for all scenarios. How its price is split among them is
/// arbitrary.
void average_first_price(const Area& area, const Fan& fan, Plan& plan) {
  double price = 0;
  for (int m = 0; m < plan.scenarios; ++m)
    price += fan.probabilities[m] * plan(area, Area::price, 0, m);
  for (int m = 0; m < plan.scenarios; ++m) plan(area, Area::price, 0, m) = price;
}

}  // namespace

Optimiser::Optimiser(const Grid& grid, const PowerFlow& power_flow, int stages, int scenarios,
                     const SolverOptions& options)
    : options_(options),
      power_flow_(power_flow),
      partition_(partition_for(grid, options)),
      wiring_(grid, partition_),
      builder_(grid, partition_, stages, scenarios, [&](Builder& builder) { formulate(builder); }),
      formulation_(builder_.formulation()),
      splitting_(formulation_.problem, options.settings.threads, {}, options.exchange),
      lexicographic_(formulation_.problem, splitting_, options.exchange),
      warm_start_(formulation_, splitting_) {}

void Optimiser::formulate(Builder& builder) {
  for_each_asset(builder.instant().grid, [&](const auto& asset) {
    if (partition_.holds(asset.area)) asset.formulate(builder);
  });
  wiring_.formulate(builder);
}

void Optimiser::pose(const Instant& instant, std::span<const int> idle) {
  builder_.fill(instant, [&](Builder& builder) { formulate(builder); });
  for (const int quantity : idle) {
    const Track track = formulation_.quantities[quantity];
    if (track) formulation_.problem.blocks[track.block].upper.fill(track.first, 0);
  }
}

/// Most instants are feasible, so the paper's own problem is tried first. If that raises doubt, the
/// least violations are found, which may well be none, and the cost is minimised among them.
bool Optimiser::solve(const Instant& instant, std::span<const int> idle, engine::Effort& effort,
                      Plan& plan) {
  pose(instant, idle);
  if (idle.empty()) warm_start_.move_to(instant.fan.now);
  engine::harden(formulation_.problem, formulation_.elastics);
  Result result = minimise_cost(instant, false, effort, plan);

  if (result == Result::doubtful) {
    pose(instant, idle);
    const double accuracy = narrowing_share * row_share * options_.accuracy();
    const bool narrowed = lexicographic_.narrow(formulation_.elastics, constraint_count, accuracy,
                                                options_.settings, effort);
    result = narrowed ? minimise_cost(instant, true, effort, plan) : Result::stopped;
  }
  if (result == Result::stopped) read_plan(instant, plan);
  return result == Result::converged;
}

/// The tests come in the order of their cost. The last two are made on the plan itself, since the
/// flow equations and the peaks' cost add up the residuals of several rows.
Optimiser::Result Optimiser::minimise_cost(const Instant& instant, bool known_feasible,
                                           engine::Effort& effort, Plan& plan) {
  const double tolerance = options_.settings.tolerance;
  const double accuracy = row_share * options_.accuracy();
  double row_accuracy = known_feasible ? (1 - narrowing_share) * accuracy : accuracy;
  engine::DivergenceWatch watch(formulation_.problem, options_.exchange);
  Outcome& outcome = plan.outcome;
  Result result = Result::stopped;

  const auto is_solved = [&](const engine::Progress& progress) {
    if (progress.primal_residual > row_accuracy) return false;
    const engine::Assessment at_z = splitting_.assess();
    const double scale_eur = std::max(stage_hours * std::abs(at_z.objective), 1.0);
    const double worth_eur = stage_hours * progress.residual_worth;
    const double excess_eur = stage_hours * at_z.gap - worth_eur;  // over the optimum, at most
    outcome.gap = std::max(excess_eur, std::abs(worth_eur)) / scale_eur;
    if (!(outcome.gap <= cost_share * tolerance)) return false;

    const double misfit_mw = read_plan(instant, plan);
    const double hidden_eur =
        expected_cost(instant, plan).total_eur() - stage_hours * at_z.objective;
    if (misfit_mw <= accuracy && excess_eur + hidden_eur <= cost_share * tolerance * scale_eur)
      return true;
    row_accuracy = std::min(row_accuracy, 0.8 * progress.primal_residual);
    return false;
  };

  splitting_.run(options_.settings, effort, [&](const engine::Progress& progress) {
    outcome.primal_residual = progress.primal_residual;
    outcome.dual_residual = progress.dual_residual;
    if (is_solved(progress)) {
      result = Result::converged;
    } else if (!known_feasible && !progress.at_limit && watch.suspects(progress)) {
      result = Result::doubtful;
    }
    return result != Result::stopped;
  });
  return result;
}

double Optimiser::read_plan(const Instant& instant, Plan& plan) const {
  std::ranges::fill(plan.values, 0.0);
  for (int quantity = 0; quantity < std::ssize(formulation_.quantities); ++quantity) {
    const Track& track = formulation_.quantities[quantity];
    if (track) copy_track(splitting_.iterate(track.block).z, track, 1, quantity, plan);
  }
  for (const Area& area : instant.grid.areas) {
    const Track& track = formulation_.balances[area.area];
    if (!track) continue;
    copy_track(splitting_.iterate(track.block).y, track, -1, area.first_quantity + Area::price,
               plan);
    average_first_price(area, instant.fan, plan);
  }
  if (options_.exchange != nullptr) options_.exchange->merge(plan.values);

  for_each_asset(instant.grid, [&](const auto& asset) {
    if constexpr (requires { asset.unpack(instant.at(0), plan); }) {
      for (int t = 0; t < plan.stages; ++t) {
        for (int m = 0; m < plan.scenarios; ++m) asset.unpack(instant.at(t, m), plan);
      }
    }
  });
  return power_flow_.fit_angles(plan);
}

}  // namespace railwatt
