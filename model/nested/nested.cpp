#include "model/nested/nested.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <vector>

#include "engine/admm/admm_solver.hpp"
#include "engine/parallel/thread_pool.hpp"
#include "model/error.hpp"
#include "model/nested/local_area.hpp"

namespace railwatt::paper {
namespace {

/// The largest sum of susceptances at one area, and at least 1 MW/rad.
double stiffest_area_mw_per_rad(const Grid& grid) {
  std::vector<double> sums(grid.areas.size());
  for (const Line& line : grid.lines) {
    sums[line.from] += line.susceptance(grid.network);
    sums[line.to] += line.susceptance(grid.network);
  }
  return std::max(std::ranges::max(sums), 1.0);
}

/// The ρ at which a typical line's copies, one MW apart, move its price by `price_step` a round.
double suited_rho(const Grid& grid, const Fan& fan) {
  constexpr double price_step_eur_mwh = 4;
  double mean_log = 0;
  for (const Line& line : grid.lines)
    mean_log += std::log(line.susceptance(grid.network)) / static_cast<double>(grid.lines.size());
  return price_step_eur_mwh * std::exp(2 * mean_log) * stage_hours / fan.scenarios();
}

/// The paper's tests bound the residuals and not the cost, so by default they are this much tighter
/// than the tolerance that the cost must meet.
constexpr double margin = 0.1;

/// The local QPs are solved far more accurately than the rounds, as the paper presumes.
engine::Settings local_settings(const engine::Settings& outer) {
  return {.tolerance = std::clamp(1e-4 * outer.tolerance, 1e-10, 1e-8),
          .max_iterations = 20'000,
          .time_limit_s = outer.time_limit_s};
}

class Algorithm {
 public:
  Algorithm(const Grid& grid, const Fan& fan, const SolverOptions& options)
      : grid_(grid),
        fan_(fan),
        settings_(options.settings),
        options_(options.nested),
        accuracy_mw_(options.accuracy()),
        rho_(options_.rho.value_or(suited_rho(grid, fan))),
        stiffness_(stiffest_area_mw_per_rad(grid)),
        consensus_(static_cast<int>(grid.areas.size()), grid.network.reference,
                   fan.stages() * fan.scenarios(), rho_),
        pool_(std::min(engine::resolve_threads(settings_.threads),
                       static_cast<int>(grid.areas.size()))) {}

  NestedResult run(const StepData& step, Plan& plan) {
    if (is_infeasible(step)) return NestedResult::infeasible;
    const engine::Settings tight = local_settings(settings_);
    for (int i = 0; i < std::ssize(grid_.areas); ++i)
      areas_.emplace_back(local_program(step, i, rho_), rho_, tight, consensus_);

    NestedResult result = NestedResult::stopped;
    pool_.lead([&] { result = iterate(); });
    if (result != NestedResult::infeasible) write(step, plan);
    return result;
  }

 private:
  /// Algorithm 1 presumes a solution; without one it would run to its limit.
  [[nodiscard]] bool is_infeasible(const StepData& step) const {
    qp::Solver check(qp::without_objective(whole_program(step).problem),
                     {.tolerance = 1e-6,
                      .time_limit_s = settings_.time_limit_s,
                      .interrupted = settings_.interrupted});
    return check.solve().status == qp::Status::infeasible;
  }

  NestedResult iterate() {
    do {
      solve_areas();
      if (count(qp::Status::infeasible) > 0) return NestedResult::infeasible;
      norms_ = consensus_.update();
      ++stats_.iterations;
      if (settings_.trace) trace();
      if (count(qp::Status::optimal) == std::ssize(areas_) && meets_tolerances())
        return NestedResult::converged;
    } while (!at_limit());
    return NestedResult::stopped;
  }

  void solve_areas() {
    std::vector<std::exception_ptr> failures(areas_.size());
    pool_.for_each(static_cast<int>(areas_.size()), [&](int i, int) {
      try {
        areas_[i].solve(consensus_);
      } catch (...) {
        failures[i] = std::current_exception();
      }
    });
    for (std::size_t i = 0; i < areas_.size(); ++i) {
      if (failures[i]) std::rethrow_exception(failures[i]);
      stats_.factorisations += areas_[i].solution().factorisations;
    }
  }

  [[nodiscard]] std::ptrdiff_t count(qp::Status status) const {
    return std::ranges::count(areas_, status,
                              [](const LocalArea& area) { return area.solution().status; });
  }

  /// A flow from the consensus angles differs from an area's own by at most 2 B c_θ.
  [[nodiscard]] double imbalance_mw(double mismatch_rad) const {
    return 2 * stiffness_ * mismatch_rad;
  }

  [[nodiscard]] bool meets_tolerances() const {
    const double absolute = std::sqrt(consensus_.size()) * options_.absolute_tolerance;
    const double relative = options_.relative_tolerance.value_or(margin * settings_.tolerance);
    const double angle_tolerance_rad =
        options_.angle_tolerance_rad.value_or(margin * accuracy_mw_ / imbalance_mw(1));
    return norms_.primal_residual <= absolute + relative * norms_.angles &&
           norms_.dual_residual <= absolute + relative * norms_.multipliers &&
           norms_.largest_mismatch_rad < angle_tolerance_rad;
  }

  [[nodiscard]] bool at_limit() const {
    return stats_.iterations >= settings_.max_iterations ||
           stats_.seconds() >= settings_.time_limit_s ||
           (settings_.interrupted && settings_.interrupted());
  }

  void trace() const {
    double cost_eur = 0;
    for (const LocalArea& area : areas_) cost_eur += area.cost_eur();
    settings_.trace({.iteration = stats_.iterations,
                     .primal_residual = norms_.primal_residual,
                     .dual_residual = norms_.dual_residual,
                     .objective = cost_eur,
                     .rho = rho_});
  }

  void write(const StepData& step, Plan& plan) const {
    plan.stages = fan_.stages();
    plan.scenarios = fan_.scenarios();
    plan.values.assign(grid_.quantity_names.size() * consensus_.length(), 0);
    for (const LocalArea& area : areas_) area.write(step, plan);
    for_each_item(grid_, [&](const auto& item) { item.break_ties(step, plan); });
    for (int m = 0; m < plan.scenarios; ++m) {
      for (int t = 0; t < plan.stages; ++t) {
        const auto angle = [&](int area) {
          return consensus_.angle(area)[t == 0 ? 0 : m * plan.stages + t];
        };
        for (const Area& area : grid_.areas) plan(area, Area::angle, t, m) = angle(area.area);
        for (const Line& line : grid_.lines) {
          plan(line, Line::flow, t, m) =
              line.susceptance(grid_.network) * (angle(line.from) - angle(line.to));
        }
      }
    }
    plan.outcome.iterations = stats_.iterations;
    plan.outcome.factorisations = stats_.factorisations;
    double violation = 0;
    for (const LocalArea& area : areas_) violation = std::max(violation, area.largest_violation());
    plan.outcome.primal_residual = violation + imbalance_mw(norms_.largest_mismatch_rad);
    plan.outcome.dual_residual =
        norms_.dual_residual * fan_.scenarios() / (stiffness_ * stage_hours);
  }

  const Grid& grid_;
  const Fan& fan_;
  const engine::Settings& settings_;
  const NestedOptions& options_;
  double accuracy_mw_;
  double rho_;
  double stiffness_;
  engine::SolveStats stats_;
  Consensus consensus_;
  Consensus::Norms norms_;
  engine::ThreadPool pool_;
  std::vector<LocalArea> areas_;
};

}  // namespace

NestedResult solve_nested(const StepData& step, const SolverOptions& options, Plan& plan) {
  if (const double rho = options.nested.rho.value_or(1); !(rho >= 1e-30 && rho <= 1e30))
    throw InputError("rho must lie between 1e-30 and 1e30");
  return Algorithm(step.grid, step.fan, options).run(step, plan);
}

}  // namespace railwatt::paper
