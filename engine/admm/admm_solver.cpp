#include "engine/admm/admm_solver.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <stdexcept>

#include "engine/admm/kernel/kernel.hpp"
#include "engine/admm/restart_rule.hpp"
#include "engine/admm/rho_update.hpp"
#include "engine/parallel/thread_pool.hpp"

namespace railwatt::engine {
namespace {

/// A thread pays for its coordination only with a few microseconds of work in each iteration.
int useful_threads(const Problem& problem, int requested) {
  constexpr std::size_t columns_per_thread = 500;
  std::size_t columns = 0;
  for (const Block& block : problem.blocks) columns += block.columns.size();
  const std::size_t tiles = problem.layout.tiles;
  const std::size_t most =
      std::min(tiles * problem.blocks.size(), tiles * columns / columns_per_thread);
  return static_cast<int>(std::clamp<std::size_t>(most, 1, resolve_threads(requested)));
}

}  // namespace

class AdmmSolver::Loop {
 public:
  Loop(Problem& problem, int threads, const Tuning& tuning, Communicator* communicator);

  bool run(const Settings& settings, SolveStats& stats,
           FunctionRef<bool(const IterationInfo&)> done);
  DualityGap duality_gap();

  ThreadPool pool;
  std::vector<BlockState> blocks;
  double overall_rho = 1;
  double stiffness = 1;  ///< as asked for; the weights take it up at a restart

 private:
  struct Test {
    IterationInfo progress;
    double first_residual = 0;
    double residual = 0;
    bool out_of_time = false;
  };

  template <class Work>
  void for_each_tile(const Work& work);
  Tile tile(int block, int index, int thread);

  void load();
  void adapt_weights();
  void restart(SolveStats& stats);
  void take_steps(int first, int count);
  Test read_test(const Settings& settings, const SolveStats& stats);
  void trace(const Settings& settings, const SolveStats& stats, const IterationInfo& progress);

  Problem& problem_;
  Tuning tuning_;
  Communicator* communicator_;
  Kernel kernel_;
  ConsensusBuffer mailbox_;
  linalg::LaneArray probabilities_;
  std::vector<Scratch> scratches_;   ///< by thread
  std::vector<Residuals> readings_;  ///< by block and tile, and summed in that order
};

AdmmSolver::Loop::Loop(Problem& problem, int threads, const Tuning& tuning,
                       Communicator* communicator)
    : pool(useful_threads(problem, threads)),
      problem_(problem),
      tuning_(tuning),
      communicator_(communicator),
      kernel_(choose_kernel(problem.layout)),
      mailbox_(problem, communicator),
      probabilities_(1, problem.layout),
      readings_(problem.blocks.size() * problem.layout.tiles) {
  int unknowns = 0;
  int commons = 0;
  blocks.reserve(problem.blocks.size());
  for (Block& block : problem.blocks) {
    const BlockState& state = blocks.emplace_back(block, problem.layout, mailbox_);
    unknowns = std::max(unknowns, state.projection.size());
    commons = std::max(commons, state.commons);
  }
  const linalg::LaneLayout one_tile(problem.layout.width);
  const linalg::LaneArray room(unknowns, one_tile);
  // A cache line more than the means need keeps those of two threads apart.
  scratches_.assign(pool.size(), {room, std::vector<double>(commons + 8)});
}

bool AdmmSolver::Loop::run(const Settings& settings, SolveStats& stats,
                           FunctionRef<bool(const IterationInfo&)> done) {
  stiffness = 1;
  load();
  restart(stats);
  RestartRule rule(tuning_);
  for (int k = 0, all_steps = 0;;) {
    const int interval = std::clamp(static_cast<int>(tuning_.test_share * all_steps),
                                    tuning_.test_interval, 5 * tuning_.test_interval);
    const int count = std::clamp(settings.max_iterations - stats.iterations, 1, interval);
    take_steps(k, count);
    k += count;
    all_steps += count;
    stats.iterations += count;

    Test test = read_test(settings, stats);
    test.progress.iterations = all_steps;
    test.progress.at_limit = test.out_of_time || stats.iterations >= settings.max_iterations;
    test.progress.restarts =
        settings.restarts && rule.is_due(test.first_residual, test.residual, k, all_steps);
    if (settings.trace) trace(settings, stats, test.progress);
    const double stiffness_before = stiffness;
    if (done(test.progress)) return true;
    if (test.progress.at_limit) return false;

    const bool asked = stiffness != stiffness_before;
    if (test.progress.restarts || asked) {
      if (settings.adaptive_rho && stiffness == 1 && !asked) adapt_weights();
      if (asked) rule = RestartRule(tuning_);
      restart(stats);
      k = 0;
    }
  }
}

Tile AdmmSolver::Loop::tile(int block, int index, int thread) {
  return {blocks[block],      index,
          probabilities_,     mailbox_,
          scratches_[thread], readings_[block * problem_.layout.tiles + index]};
}

template <class Work>
void AdmmSolver::Loop::for_each_tile(const Work& work) {
  const int tiles = problem_.layout.tiles;
  pool.for_each(static_cast<int>(readings_.size()),
                [&](int task, int thread) { work(tile(task / tiles, task % tiles, thread)); });
}

void AdmmSolver::Loop::load() {
  for (int lane = 0; lane < problem_.layout.lanes; ++lane) {
    probabilities_(0, lane) = problem_.probabilities[lane];
  }
  pool.for_each(static_cast<int>(blocks.size()), [&](int block, int) { blocks[block].load(); });
}

void AdmmSolver::Loop::adapt_weights() {
  pool.for_each(static_cast<int>(blocks.size()), [&](int block, int thread) {
    std::ranges::fill(blocks[block].movements, Movement{});
    for (int index = 0; index < problem_.layout.tiles; ++index) {
      kernel_.add_movements(tile(block, index, thread));
    }
  });
  overall_rho = reweigh(blocks, overall_rho, tuning_, mailbox_, communicator_);
}

void AdmmSolver::Loop::restart(SolveStats& stats) {
  std::atomic<bool> factorised = false;
  std::atomic<bool> singular = false;
  pool.for_each(static_cast<int>(blocks.size()), [&](int block, int) {
    const Factor factor = blocks[block].weigh(stiffness * overall_rho);
    if (factor == Factor::renewed) factorised = true;
    if (factor == Factor::singular) singular = true;
  });
  if (singular) throw std::runtime_error("the solver's linear system is singular");
  if (factorised) ++stats.factorisations;
  for_each_tile(kernel_.restart);
  mailbox_.deliver();
}

/// The last of them is a test.
void AdmmSolver::Loop::take_steps(int first, int count) {
  for (int k = first; k < first + count; ++k) {
    const auto step = k + 1 < first + count ? kernel_.step : kernel_.test;
    for_each_tile([step, k](const Tile& tile) { step(tile, k); });
    mailbox_.deliver();
  }
}

AdmmSolver::Loop::Test AdmmSolver::Loop::read_test(const Settings& settings,
                                                   const SolveStats& stats) {
  std::array<double, 3> sums{};
  std::array<double, 4> maxima{};
  auto& [first_residual, residual, worth] = sums;
  auto& [primal, dual, price, out_of_time] = maxima;
  for (const Residuals& readings : readings_) {
    first_residual += readings.first_residual;
    residual += readings.residual;
    worth += readings.residual_worth;
    primal = std::max(primal, readings.primal_residual);
    dual = std::max(dual, readings.dual_residual);
    price = std::max(price, readings.largest_price);
  }
  const bool late = settings.time_limit_s < infinity && stats.seconds() >= settings.time_limit_s;
  if (late || (settings.interrupted && settings.interrupted())) out_of_time = 1;
  if (communicator_ != nullptr) communicator_->reduce(sums, maxima);
  if (!std::isfinite(residual)) primal = dual = infinity;  // a maximum can lose a NaN; a sum cannot
  return {.progress = {.primal_residual = primal,
                       .dual_residual = dual,
                       .largest_price = price,
                       .residual_worth = problem_.objective_scale * worth,
                       .rho = stiffness * overall_rho},
          .first_residual = std::sqrt(first_residual),
          .residual = std::sqrt(residual),
          .out_of_time = out_of_time > 0};
}

DualityGap AdmmSolver::Loop::duality_gap() {
  for_each_tile(kernel_.duality_gap);
  std::array<double, 2> sums{};
  auto& [objective, gap] = sums;
  for (const Block& block : problem_.blocks) objective += block.costs.constant;
  for (const Residuals& readings : readings_) {
    objective += readings.objective;
    gap += readings.gap;
  }
  if (communicator_ != nullptr) communicator_->reduce(sums, {});
  return {problem_.objective_scale * objective, problem_.objective_scale * gap};
}

void AdmmSolver::Loop::trace(const Settings& settings, const SolveStats& stats,
                             const IterationInfo& progress) {
  settings.trace({.iteration = stats.iterations,
                  .primal_residual = progress.primal_residual,
                  .dual_residual = progress.dual_residual,
                  .objective = duality_gap().objective,
                  .rho = progress.rho,
                  .restarted = progress.restarts});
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
  loop_->pool.lead([&] { accepted = loop_->run(settings, stats, done); });
  return accepted;
}

void AdmmSolver::scale_rho(double factor) {
  loop_->stiffness = factor;
}
DualityGap AdmmSolver::duality_gap() {
  return loop_->duality_gap();
}
Iterate& AdmmSolver::iterate(int block) {
  return loop_->blocks[block].iterate;
}
const Iterate& AdmmSolver::iterate(int block) const {
  return loop_->blocks[block].iterate;
}
double& AdmmSolver::overall_rho() {
  return loop_->overall_rho;
}

void AdmmSolver::reset() {
  for (BlockState& state : loop_->blocks) std::ranges::fill(state.iterate.z.all(), 0.0);
  reset_multipliers();
}

void AdmmSolver::reset_multipliers() {
  loop_->overall_rho = 1;
  for (BlockState& state : loop_->blocks) {
    std::ranges::fill(state.iterate.multipliers.all(), 0.0);
    std::ranges::fill(state.iterate.relative_rho, 1.0);
  }
}

}  // namespace railwatt::engine
