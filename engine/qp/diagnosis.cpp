#include "engine/qp/diagnosis.hpp"

#include <utility>

#include "engine/qp/certificates.hpp"
#include "engine/qp/optimality.hpp"
#include "engine/qp/search.hpp"

namespace railwatt::qp {
namespace {

constexpr double auxiliary_tolerance = 1e-9;
/// An auxiliary optimum of zero proves nothing. It is taken as zero once μ is below this.
constexpr double least_mu = 1e-20;

/// Shows `is_enough` each iterate on the way to the optimum of an auxiliary problem.
void explore(const Problem& auxiliary, const Attempt& attempt, Budget& budget,
             const std::function<bool(const Point&)>& is_enough) {
  if (budget.spent()) return;
  KktMatrix matrix(auxiliary);
  KktSystem system(auxiliary, matrix);
  const auto observer = [&](const Point& point, const Quality&, double mu) {
    return is_enough(point) || (mu > 0 && mu < least_mu);
  };
  Search(auxiliary, system, budget, auxiliary_tolerance, Polishing::on, observer)
      .follow_central_path(attempt);
}

}  // namespace

std::optional<Solution> diagnose(const Problem& problem, const Attempt& attempt, Budget& budget) {
  std::optional<Point> proof;
  bool feasible = false;
  Evaluation at;
  explore(least_violation_problem(problem), attempt, budget, [&](const Point& point) {
    proof = infeasibility_proof(problem, point.y);
    Point original{{point.x.begin(), point.x.begin() + problem.variables()}, point.y};
    feasible = assess(problem, original, at).primal_residual <= feasibility_tolerance &&
               is_plainly_feasible(problem, original.x);
    return proof || feasible;
  });
  if (proof) return Solution{std::move(*proof), {}, Status::infeasible};
  if (!feasible) return std::nullopt;

  const Problem cone = steepest_ray_problem(problem);
  explore(cone, attempt, budget, [&](const Point& point) {
    proof = descent_ray(cone, point.x);
    return proof.has_value();
  });
  if (proof) return Solution{std::move(*proof), {}, Status::unbounded};
  return std::nullopt;
}

}  // namespace railwatt::qp
