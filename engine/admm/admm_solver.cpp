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

class Splitting::Loop {
 public:
  Loop(Problem& problem, int threads, const Tuning& tuning, Exchange* exchange);

  bool run(const Settings& settings, Effort& effort, FunctionRef<bool(const Progress&)> done);
  Assessment assess();

  Team team;
  std::vector<BlockState> blocks;
  double overall_weight = 1;
  double stiffness = 1;  ///< as asked for; the weights take it up at a restart

 private:
  struct Test {
    Progress progress;
    double first_residual = 0;
    double residual = 0;
    bool out_of_time = false;
  };

  template <class Work>
  void for_each_tile(const Work& work);
  Tile tile(int block, int index, int thread);

  void load();
  void adapt_weights();
  void restart(Effort& effort);
  void take_steps(int first, int count);
  Test read_test(const Settings& settings, const Effort& effort);
  void trace(const Settings& settings, const Effort& effort, const Progress& progress);

  Problem& problem_;
  Tuning tuning_;
  Exchange* exchange_;
  Kernel kernel_;
  Mailbox mailbox_;
  linalg::LaneArray probabilities_;
  std::vector<Scratch> scratches_;  ///< by thread
  std::vector<Readings> readings_;  ///< by block and tile, and summed in that order
};

Splitting::Loop::Loop(Problem& problem, int threads, const Tuning& tuning, Exchange* exchange)
    : team(useful_threads(problem, threads)),
      problem_(problem),
      tuning_(tuning),
      exchange_(exchange),
      kernel_(choose_kernel(problem.layout)),
      mailbox_(problem, exchange),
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
  scratches_.assign(team.size(), {room, std::vector<double>(commons + 8)});
}

bool Splitting::Loop::run(const Settings& settings, Effort& effort,
                          FunctionRef<bool(const Progress&)> done) {
  stiffness = 1;
  load();
  restart(effort);
  RestartRule rule(tuning_);
  for (int k = 0, all_steps = 0;;) {
    const int interval = std::clamp(static_cast<int>(tuning_.test_share * all_steps),
                                    tuning_.test_interval, 5 * tuning_.test_interval);
    const int count = std::clamp(settings.max_iterations - effort.iterations, 1, interval);
    take_steps(k, count);
    k += count;
    all_steps += count;
    effort.iterations += count;

    Test test = read_test(settings, effort);
    test.progress.iterations = all_steps;
    test.progress.at_limit = test.out_of_time || effort.iterations >= settings.max_iterations;
    test.progress.restarts =
        settings.restarts && rule.is_due(test.first_residual, test.residual, k, all_steps);
    if (settings.trace) trace(settings, effort, test.progress);
    const double stiffness_before = stiffness;
    if (done(test.progress)) return true;
    if (test.progress.at_limit) return false;

    const bool asked = stiffness != stiffness_before;
    if (test.progress.restarts || asked) {
      if (settings.reweighting && stiffness == 1 && !asked) adapt_weights();
      if (asked) rule = RestartRule(tuning_);
      restart(effort);
      k = 0;
    }
  }
}

Tile Splitting::Loop::tile(int block, int index, int thread) {
  return {blocks[block],      index,
          probabilities_,     mailbox_,
          scratches_[thread], readings_[block * problem_.layout.tiles + index]};
}

template <class Work>
void Splitting::Loop::for_each_tile(const Work& work) {
  const int tiles = problem_.layout.tiles;
  team.for_each(static_cast<int>(readings_.size()),
                [&](int task, int thread) { work(tile(task / tiles, task % tiles, thread)); });
}

void Splitting::Loop::load() {
  for (int lane = 0; lane < problem_.layout.lanes; ++lane) {
    probabilities_(0, lane) = problem_.probabilities[lane];
  }
  team.for_each(static_cast<int>(blocks.size()), [&](int block, int) { blocks[block].load(); });
}

void Splitting::Loop::adapt_weights() {
  team.for_each(static_cast<int>(blocks.size()), [&](int block, int thread) {
    std::ranges::fill(blocks[block].movements, Movement{});
    for (int index = 0; index < problem_.layout.tiles; ++index) {
      kernel_.add_movements(tile(block, index, thread));
    }
  });
  overall_weight = reweigh(blocks, overall_weight, tuning_, mailbox_, exchange_);
}

void Splitting::Loop::restart(Effort& effort) {
  std::atomic<bool> factorised = false;
  std::atomic<bool> singular = false;
  team.for_each(static_cast<int>(blocks.size()), [&](int block, int) {
    const Factor factor = blocks[block].weigh(stiffness * overall_weight);
    if (factor == Factor::renewed) factorised = true;
    if (factor == Factor::singular) singular = true;
  });
  if (singular) throw std::runtime_error("the solver's linear system is singular");
  if (factorised) ++effort.factorisations;
  for_each_tile(kernel_.restart);
  mailbox_.deliver();
}

/// The last of them is a test.
void Splitting::Loop::take_steps(int first, int count) {
  for (int k = first; k < first + count; ++k) {
    const auto step = k + 1 < first + count ? kernel_.step : kernel_.test;
    for_each_tile([step, k](const Tile& tile) { step(tile, k); });
    mailbox_.deliver();
  }
}

Splitting::Loop::Test Splitting::Loop::read_test(const Settings& settings, const Effort& effort) {
  std::array<double, 3> sums{};
  std::array<double, 4> maxima{};
  auto& [first_residual, residual, worth] = sums;
  auto& [primal, dual, price, out_of_time] = maxima;
  for (const Readings& readings : readings_) {
    first_residual += readings.first_residual;
    residual += readings.residual;
    worth += readings.residual_worth;
    primal = std::max(primal, readings.primal_residual);
    dual = std::max(dual, readings.dual_residual);
    price = std::max(price, readings.largest_price);
  }
  const bool late = settings.time_limit_s < infinity && effort.seconds() >= settings.time_limit_s;
  if (late || (settings.interrupted && settings.interrupted())) out_of_time = 1;
  if (exchange_ != nullptr) exchange_->reduce(sums, maxima);
  if (!std::isfinite(residual)) primal = dual = infinity;  // a maximum can lose a NaN; a sum cannot
  return {.progress = {.primal_residual = primal,
                       .dual_residual = dual,
                       .largest_price = price,
                       .residual_worth = problem_.objective_scale * worth,
                       .weight = stiffness * overall_weight},
          .first_residual = std::sqrt(first_residual),
          .residual = std::sqrt(residual),
          .out_of_time = out_of_time > 0};
}

Assessment Splitting::Loop::assess() {
  for_each_tile(kernel_.assess);
  std::array<double, 2> sums{};
  auto& [objective, gap] = sums;
  for (const Block& block : problem_.blocks) objective += block.costs.constant;
  for (const Readings& readings : readings_) {
    objective += readings.objective;
    gap += readings.gap;
  }
  if (exchange_ != nullptr) exchange_->reduce(sums, {});
  return {problem_.objective_scale * objective, problem_.objective_scale * gap};
}

void Splitting::Loop::trace(const Settings& settings, const Effort& effort,
                            const Progress& progress) {
  settings.trace({.iteration = effort.iterations,
                  .primal_residual = progress.primal_residual,
                  .dual_residual = progress.dual_residual,
                  .objective = assess().objective,
                  .weight = progress.weight,
                  .restarted = progress.restarts});
}

Splitting::Splitting(Problem& problem, int threads, const Tuning& tuning, Exchange* exchange)
    : loop_(std::make_unique<Loop>(problem, threads, tuning, exchange)) {}
Splitting::Splitting(Splitting&&) noexcept = default;
Splitting& Splitting::operator=(Splitting&&) noexcept = default;
Splitting::~Splitting() = default;

bool Splitting::run(const Settings& settings, Effort& effort,
                    FunctionRef<bool(const Progress&)> done) {
  bool accepted = false;
  loop_->team.lead([&] { accepted = loop_->run(settings, effort, done); });
  return accepted;
}

void Splitting::stiffen(double factor) {
  loop_->stiffness = factor;
}
Assessment Splitting::assess() {
  return loop_->assess();
}
Iterate& Splitting::iterate(int block) {
  return loop_->blocks[block].iterate;
}
const Iterate& Splitting::iterate(int block) const {
  return loop_->blocks[block].iterate;
}
double& Splitting::overall_weight() {
  return loop_->overall_weight;
}

void Splitting::reset() {
  for (BlockState& state : loop_->blocks) std::ranges::fill(state.iterate.z.all(), 0.0);
  reset_multipliers();
}

void Splitting::reset_multipliers() {
  loop_->overall_weight = 1;
  for (BlockState& state : loop_->blocks) {
    std::ranges::fill(state.iterate.multipliers.all(), 0.0);
    std::ranges::fill(state.iterate.weights, 1.0);
  }
}

}  // namespace railwatt::engine
