#include "engine/qp/solver.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <utility>

#include "engine/qp/convexity.hpp"
#include "engine/qp/diagnosis.hpp"
#include "engine/qp/entries.hpp"
#include "engine/qp/optimality.hpp"
#include "engine/qp/scaling.hpp"
#include "engine/qp/search.hpp"

namespace railwatt::qp {
namespace {

/// The first attempt solves most problems that have an optimum. The next two start further out, for
/// an optimum that is distant. The last starts near and is patient.
constexpr auto attempts = std::to_array<Attempt>({{.least_shift = 10, .patience = 6},
                                                  {.least_shift = 1e4, .patience = 20},
                                                  {.least_shift = 1e8, .patience = 10},
                                                  {.least_shift = 1, .patience = 30}});

Point origin(const Problem& problem) {
  const std::vector<double> zeros(problem.variables());
  return {zeros, std::vector<double>(problem.rows()), zeros};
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

/// A problem in the units that the methods work in.
struct Equilibrated {
  Equilibrated(const Problem& given, KktMatrix& matrix, Budget& budget)
      : scaling(given, matrix, budget), problem(scaling.scaled(given)), system(problem, matrix) {}

  Scaling scaling;
  Problem problem;
  KktSystem system;
};

}  // namespace

class Solver::Parts {
 public:
  Parts(Problem given, engine::Settings chosen, Polishing polish)
      : problem(checked(std::move(given))),
        settings(std::move(chosen)),
        polishing_(polish),
        matrix_(problem) {
    drop_rounding_noise(problem);
    Budget budget(settings);
    convex_ = confirm_convexity(problem, budget);
  }

  void update(const Update& update) {
    if (update.p_values.empty()) {
      apply(update, problem);
    } else {
      Problem next = problem;
      apply(update, next);
      drop_rounding_noise(next);
      Budget budget(settings);
      convex_ = confirm_convexity(next, budget);
      problem = std::move(next);
    }
    if (update.changes_matrices()) scaled_.reset();
  }

  void solve() {
    Budget budget(settings);
    if (!convex_) convex_ = confirm_convexity(problem, budget);
    solution = scaled_solution(budget);
    static_cast<Point&>(solution) = scaled_->scaling.unscaled(std::move(solution));
    solution.objective /= scaled_->scaling.cost();
    solution.absolute_gap /= scaled_->scaling.cost();
    if (!convex_) solution.status = Status::stopped;
    if (budget.expired()) scaled_.reset();  // the scaling may be unfinished

    if (solution.status == Status::infeasible || solution.status == Status::unbounded) {
      present_certificate(problem, solution);
      start.reset();
    } else {
      start = solution;
    }
    solution.iterations = budget.iterations;
    solution.newton_steps = budget.polishing_steps;
    solution.factorisations = budget.factorisations;
    solution.solve_seconds = budget.seconds();
  }

  Problem problem;
  engine::Settings settings;
  std::optional<Point> start;  ///< none for a cold start
  Solution solution;

 private:
  Solution scaled_solution(Budget& budget) {
    const bool kept =
        start && scaled_ && scaled_->scaling.update_vectors(problem, scaled_->problem);
    if (!kept) scaled_.emplace(problem, matrix_, budget);
    if (start) {
      Search warm = new_search(budget);
      warm.warm_start(scaled_->scaling.scaled(*start));
      if (is_settled(warm)) return warm.best();
      if (kept) scaled_.emplace(problem, matrix_, budget);
    }
    Search cold = new_search(budget);
    cold.consider(scaled_->scaling.scaled(start ? *start : origin(problem)));
    for (const Attempt& attempt : attempts) {
      cold.follow_central_path(attempt);
      if (is_settled(cold)) break;
      if (auto certificate = diagnose(scaled_->problem, attempt, budget))
        return std::move(*certificate);
      if (cold.solved() || budget.spent()) break;
    }
    return cold.best();
  }

  /// Any other optimum stands only if the problem cannot be proved to have none.
  [[nodiscard]] bool is_settled(const Search& search) const {
    return search.solved() && is_plainly_feasible(scaled_->problem, search.best().x);
  }

  Search new_search(Budget& budget) {
    const auto trace = [this, &budget](const Point&, const Quality& quality, double mu) {
      if (!settings.trace) return false;
      settings.trace({.iteration = budget.iterations,
                      .primal_residual = quality.primal_residual,
                      .dual_residual = quality.dual_residual,
                      .objective = quality.objective / scaled_->scaling.cost(),
                      .rho = mu / scaled_->scaling.cost()});
      return false;
    };
    return {scaled_->problem, scaled_->system, budget, settings.tolerance, polishing_, trace};
  }

  Polishing polishing_;
  KktMatrix matrix_;
  std::optional<Equilibrated> scaled_;
  bool convex_ = false;  ///< false while a limit has kept that from being confirmed
};

Solver::Solver(Problem problem, engine::Settings settings, Polishing polishing) {
  engine::validate(settings);
  parts_ = std::make_unique<Parts>(std::move(problem), std::move(settings), polishing);
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

void Solver::update(const Update& update) {
  parts_->update(update);
}

void Solver::update_settings(engine::Settings settings) {
  engine::validate(settings);
  parts_->settings = std::move(settings);
}

void Solver::warm_start(std::span<const double> x, std::span<const double> y) {
  if (!x.empty()) check_vector("x", x, problem().variables());
  if (!y.empty()) check_vector("y", y, problem().rows());
  parts_->start.reset();
  if (x.empty() && y.empty()) return;
  parts_->start = origin(problem());
  std::ranges::copy(x, parts_->start->x.begin());
  std::ranges::copy(y, parts_->start->y.begin());
}

const Solution& Solver::solve() {
  parts_->solve();
  return parts_->solution;
}

const Problem& Solver::problem() const {
  return parts_->problem;
}

}  // namespace railwatt::qp
