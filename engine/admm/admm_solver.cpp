#include "engine/admm/admm_solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/admm/averaging.hpp"
#include "engine/admm/bound/dual_repair.hpp"
#include "engine/admm/precision_rule.hpp"
#include "engine/admm/restart_rule.hpp"
#include "engine/admm/rho_update.hpp"
#include "engine/admm/stepper.hpp"

namespace railwatt::engine {

class AdmmSolver::Loop {
 public:
  Loop(Problem& source, int threads, const Tuning& tuning, Communicator* communicator)
      : problem(source),
        stepper(source, threads, communicator),
        tuning_(tuning),
        communicator_(communicator),
        repair_(source, stepper.blocks(), stepper.consensus(), communicator),
        restart_rule_(tuning) {}

  bool run(const Settings& settings, SolveStats& stats,
           FunctionRef<bool(const IterationInfo&)> done);
  void scale_rho(double factor);
  PrimalValue primal_value();
  double lower_bound();
  /// Brings the iterates up to the last test.
  void record_iterates();

  Problem& problem;
  Stepper stepper;
  double overall_rho = 1;
  int steps_with_rho = 0;        ///< in all runs of this solve, since rho was last reset
  double next_row_accuracy = 0;  ///< zero unless the next run may use single precision

 private:
  void begin(SolveStats& stats);
  void take_steps(const Settings& settings, SolveStats& stats);
  IterationInfo test(const Settings& settings, const SolveStats& stats);
  void trace(const Settings& settings, const SolveStats& stats, const IterationInfo& info);
  void reload(linalg::Precision precision, SolveStats& stats);
  void restart(bool adapt_rho, SolveStats& stats);
  void record(bool& stale, Stepper::Pass pass);
  void reduce(std::span<double> sums, std::span<double> maxima);

  Tuning tuning_;
  Communicator* communicator_;
  DualRepair repair_;

  // Of the present run.
  RestartRule restart_rule_;
  PrecisionRule precision_rule_;
  int steps_ = 0;
  int steps_since_restart_ = 0;
  int steps_at_refactor_ = 0;
  double rho_scale_ = 1;      ///< as asked for; the steps take it up at a restart
  double largest_value_ = 0;  ///< max |z| at the last test
  bool needs_double_ = false;
  bool bounds_analysed_ = false;

  /// What the iterates lack of the last test.
  struct {
    bool z = false;
    bool y = false;
    bool multipliers = false;
  } stale_;
};

bool AdmmSolver::Loop::run(const Settings& settings, SolveStats& stats,
                           FunctionRef<bool(const IterationInfo&)> done) {
  begin(stats);
  for (;;) {
    take_steps(settings, stats);
    const IterationInfo info = test(settings, stats);
    if (settings.trace) trace(settings, stats, info);

    const double scale_before = rho_scale_;
    const bool accepted = done(info);
    if (accepted || info.at_limit) {
      record_iterates();
      rho_scale_ = 1;
      return accepted;
    }

    const bool rescaled = rho_scale_ != scale_before;
    if (needs_double_ && !rescaled) {
      reload(linalg::Precision::float64, stats);
    } else if (rescaled && rho_scale_ == 1) {
      reload(stepper.precision(), stats);  // back to the multipliers from before the scaling
    } else if (rescaled || info.restarts) {
      restart(settings.adaptive_rho && rho_scale_ == 1, stats);
    }
  }
}

void AdmmSolver::Loop::begin(SolveStats& stats) {
  if (stats.iterations == 0) steps_with_rho = 0;
  steps_ = 0;
  steps_at_refactor_ = steps_with_rho;
  bounds_analysed_ = false;
  stale_ = {};
  precision_rule_ = PrecisionRule(std::exchange(next_row_accuracy, 0));
  reload(precision_rule_.allows_single() ? linalg::Precision::float32 : linalg::Precision::float64,
         stats);
}

void AdmmSolver::Loop::take_steps(const Settings& settings, SolveStats& stats) {
  const int interval = std::clamp(static_cast<int>(tuning_.test_share * steps_),
                                  tuning_.test_interval, 5 * tuning_.test_interval);
  const int count = std::clamp(settings.max_iterations - stats.iterations, 1,
                               rho_scale_ == 1 ? interval : tuning_.test_interval);
  stepper.take_steps(steps_since_restart_, count);
  steps_since_restart_ += count;
  steps_ += count;
  steps_with_rho += count;
  stats.iterations += count;
  stale_ = {.z = true, .y = rho_scale_ == 1, .multipliers = rho_scale_ == 1};
}

IterationInfo AdmmSolver::Loop::test(const Settings& settings, const SolveStats& stats) {
  const bool late = settings.time_limit_s < infinity && stats.seconds() >= settings.time_limit_s;
  const bool must_end = late || (settings.interrupted && settings.interrupted());
  const Residuals own = stepper.totals();
  std::array sums{steps_since_restart_ > 1 ? own.first_residual : own.residual, own.residual};
  std::array maxima{own.primal_residual, own.dual_residual, own.largest_price, own.largest_value,
                    must_end ? 1.0 : 0.0};
  reduce(sums, maxima);
  const double first_residual = std::sqrt(sums[0]);
  const double residual = std::sqrt(sums[1]);
  const auto [primal, dual, price, value, ending] = maxima;
  largest_value_ = value;

  const bool finite = std::isfinite(residual);  // a maximum can lose a NaN; a sum cannot
  const IterationInfo info{
      .iterations = steps_,
      .primal_residual = finite ? primal : infinity,
      .dual_residual = finite ? dual : infinity,
      .largest_price = price,
      .residual = residual,
      .rho = rho_scale_ * overall_rho,
      .restarts = settings.restarts &&
                  restart_rule_.is_due(first_residual, residual, steps_since_restart_, steps_),
      .at_limit = ending > 0 || stats.iterations >= settings.max_iterations};

  const bool single = stepper.precision() == linalg::Precision::float32;
  const double least_rho = info.rho / tuning_.own_range;
  needs_double_ = single && (!finite || precision_rule_.needs_double(info, value, least_rho));
  if (single && !finite) stale_ = {};  // double precision starts from what was recorded before
  return info;
}

void AdmmSolver::Loop::trace(const Settings& settings, const SolveStats& stats,
                             const IterationInfo& info) {
  settings.trace({.iteration = stats.iterations,
                  .primal_residual = info.primal_residual,
                  .dual_residual = info.dual_residual,
                  .objective = primal_value().objective,
                  .rho = info.rho,
                  .restarted = info.restarts});
}

/// Starts again from the iterates.
void AdmmSolver::Loop::reload(linalg::Precision precision, SolveStats& stats) {
  record_iterates();
  if (stepper.load(rho_scale_ * overall_rho, precision)) ++stats.factorisations;
  restart_rule_ = RestartRule(tuning_);
  steps_since_restart_ = 0;
}

void AdmmSolver::Loop::restart(bool adapt_rho, SolveStats& stats) {
  const bool refactor = adapt_rho && steps_with_rho >= tuning_.refactor_growth * steps_at_refactor_;
  if (adapt_rho) {
    stepper.measure_movements();
    const Movement mean = mean_movement(stepper.blocks(), communicator_);
    overall_rho = next_overall_rho(overall_rho, mean, tuning_);
    if (refactor) update_relative_rho(stepper.blocks(), mean, tuning_, stepper.consensus());
  }
  if (refactor) steps_at_refactor_ = steps_with_rho;
  if (stepper.restart(rho_scale_ * overall_rho, refactor)) ++stats.factorisations;
  restart_rule_ = RestartRule(tuning_);
  steps_since_restart_ = 0;
}

void AdmmSolver::Loop::scale_rho(double factor) {
  record(stale_.y, &Kernel::record_y);
  record(stale_.multipliers, &Kernel::record_multipliers);
  rho_scale_ = factor;
}

PrimalValue AdmmSolver::Loop::primal_value() {
  record(stale_.z, &Kernel::record_z);
  record(stale_.y, &Kernel::record_y);
  stepper.evaluate_primal();
  Residuals total = stepper.totals();
  for (const Block& block : problem.blocks) total.objective += block.costs.constant;
  std::array sums{total.objective, total.residual_worth};
  reduce(sums, {&total.primal_residual, 1});
  return {.objective = problem.objective_scale * sums[0],
          .residual = total.primal_residual,
          .residual_worth = problem.objective_scale * sums[1]};
}

double AdmmSolver::Loop::lower_bound() {
  record(stale_.z, &Kernel::record_z);
  record(stale_.y, &Kernel::record_y);
  if (!std::exchange(bounds_analysed_, true)) repair_.analyse(largest_value_);
  double price_error = repair_.repair();
  stepper.evaluate_lagrangian([&](int block) -> const DualPoint& { return repair_.point(block); });
  double value = stepper.totals().lagrangian;
  for (const Block& block : problem.blocks) value += block.costs.constant;
  reduce({&value, 1}, {&price_error, 1});
  return price_error <= DualRepair::negligible_error ? problem.objective_scale * value : -infinity;
}

void AdmmSolver::Loop::record_iterates() {
  record(stale_.z, &Kernel::record_z);
  record(stale_.y, &Kernel::record_y);
  record(stale_.multipliers, &Kernel::record_multipliers);
}

void AdmmSolver::Loop::record(bool& stale, Stepper::Pass pass) {
  if (std::exchange(stale, false)) stepper.run(pass);
}

void AdmmSolver::Loop::reduce(std::span<double> sums, std::span<double> maxima) {
  if (communicator_ != nullptr) communicator_->reduce(sums, maxima);
}

AdmmSolver::AdmmSolver(Problem& problem, int threads, const Tuning& tuning,
                       Communicator* communicator)
    : loop_(std::make_unique<Loop>(problem, threads, tuning, communicator)) {}
AdmmSolver::AdmmSolver(AdmmSolver&&) noexcept = default;
AdmmSolver& AdmmSolver::operator=(AdmmSolver&&) noexcept = default;
AdmmSolver::~AdmmSolver() = default;

bool AdmmSolver::run(const Settings& settings, SolveStats& stats,
                     FunctionRef<bool(const IterationInfo&)> done) {
  bool accepted = false;
  loop_->stepper.pool().lead([&] { accepted = loop_->run(settings, stats, done); });
  return accepted;
}

void AdmmSolver::allow_single_precision(double row_accuracy) {
  loop_->next_row_accuracy = row_accuracy;
}
void AdmmSolver::scale_rho(double factor) {
  loop_->scale_rho(factor);
}
PrimalValue AdmmSolver::primal_value() {
  return loop_->primal_value();
}
double AdmmSolver::lower_bound() {
  return loop_->lower_bound();
}
void AdmmSolver::average_multipliers() {
  engine::average_multipliers(loop_->problem, loop_->stepper.blocks(), loop_->stepper.consensus());
}
Iterate& AdmmSolver::iterate(int block) {
  loop_->record_iterates();
  return loop_->stepper.blocks()[block].iterate;
}
const Iterate& AdmmSolver::iterate(int block) const {
  loop_->record_iterates();
  return loop_->stepper.blocks()[block].iterate;
}
double& AdmmSolver::overall_rho() {
  return loop_->overall_rho;
}

void AdmmSolver::reset() {
  reset_multipliers();
  for (BlockState& state : loop_->stepper.blocks()) std::ranges::fill(state.iterate.z.all(), 0.0);
}

void AdmmSolver::reset_multipliers() {
  loop_->record_iterates();
  loop_->overall_rho = 1;
  loop_->steps_with_rho = 0;
  for (BlockState& state : loop_->stepper.blocks()) {
    std::ranges::fill(state.iterate.multipliers.all(), 0.0);
    std::ranges::fill(state.iterate.relative_rho, 1.0);
  }
}

}  // namespace railwatt::engine
