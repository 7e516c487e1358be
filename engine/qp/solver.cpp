#include "engine/qp/solver.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/qp/entries.hpp"
#include "engine/qp/optimality.hpp"
#include "engine/qp/search.hpp"

namespace railwatt::qp {
namespace {

Point origin(const Problem& problem) {
  const std::vector<double> zeros(problem.variables());
  return {zeros, std::vector<double>(problem.rows()), zeros};
}

/// A ray proves a problem unbounded only if it has a feasible point.
void confirm_ray(const Problem& problem, engine::Settings settings, engine::SolveStats& stats,
                 Solution& solution) {
  const Problem constraints = without_objective(problem);
  settings.trace = nullptr;
  Solution found = Search(constraints, Polishing::on).run(origin(problem), settings, stats);
  solution.newton_steps += found.newton_steps;
  if (found.status == Status::optimal) return;
  found.newton_steps = solution.newton_steps;
  solution = std::move(found);
  if (solution.status == Status::stopped)
    static_cast<Quality&>(solution) = duality_gap(problem, solution);
}

void present_certificate(const Problem& problem, Solution& solution) {
  constexpr double unused = std::numeric_limits<double>::quiet_NaN();
  const double size = std::max({max_norm(solution.x), max_norm(solution.y), max_norm(solution.z)});
  for (std::vector<double>* part : {&solution.x, &solution.y, &solution.z}) {
    for (double& value : *part) value /= size;
  }
  solution.x.resize(problem.variables(), unused);
  solution.y.resize(problem.rows(), unused);
  solution.z.resize(problem.variables(), unused);
  solution.objective = solution.status == Status::infeasible ? engine::infinity : -engine::infinity;
}

}  // namespace

class Solver::Parts {
 public:
  Parts(Problem given, engine::Settings chosen, Polishing polish)
      : problem(checked(std::move(given))), settings(std::move(chosen)), polishing(polish) {
    set_up();
  }

  void set_up() { search = std::make_unique<Search>(problem, polishing); }

  Problem problem;
  engine::Settings settings;
  Polishing polishing;
  std::unique_ptr<Search> search;
  Point start = origin(problem);
  Solution solution;
};

Solver::Solver(Problem problem, engine::Settings settings, Polishing polishing) {
  engine::validate(settings);
  parts_ = std::make_unique<Parts>(std::move(problem), std::move(settings), polishing);
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

void Solver::update(const Update& update) {
  apply(update, parts_->problem);
  if (update.changes_matrices()) parts_->set_up();
}

void Solver::update_settings(engine::Settings settings) {
  engine::validate(settings);
  parts_->settings = std::move(settings);
}

void Solver::warm_start(std::span<const double> x, std::span<const double> y) {
  if (!x.empty()) check_vector("x", x, problem().variables());
  if (!y.empty()) check_vector("y", y, problem().rows());
  parts_->start = origin(problem());
  std::ranges::copy(x, parts_->start.x.begin());
  std::ranges::copy(y, parts_->start.y.begin());
  parts_->search->forget_weights();
}

const Solution& Solver::solve() {
  engine::SolveStats stats;
  Solution& solution = parts_->solution;
  solution = parts_->search->run(parts_->start, parts_->settings, stats);
  const bool drifted =
      solution.status == Status::infeasible || solution.status == Status::unbounded;
  if (solution.status == Status::unbounded)
    confirm_ray(problem(), parts_->settings, stats, solution);
  if (drifted) {
    if (solution.status != Status::stopped) present_certificate(problem(), solution);
    warm_start({});
  } else {
    parts_->start = static_cast<const Point&>(solution);
  }
  solution.iterations = stats.iterations;
  solution.factorisations = stats.factorisations;
  solution.solve_seconds = stats.seconds();
  return solution;
}

const Problem& Solver::problem() const {
  return parts_->problem;
}

}  // namespace railwatt::qp
