#include "engine/qp/certificates.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/qp/entries.hpp"
#include "engine/qp/optimality.hpp"

namespace railwatt::qp {
namespace {

/// What a proof must make zero may be this large, and what it must make negative has to be more,
/// both relative to their terms.
constexpr double accuracy = 1e-9;
/// The defects of a proof, taken at the present iterate, must be this many times too small to
/// explain its margin. It then excludes all points up to that many times the iterate's size.
constexpr double reach = 1e3;

/// The part of a move that finite bounds allow without end.
double unblocked(double move, double lower, double upper) {
  return std::isfinite(move > 0 ? upper : lower) ? 0 : move;
}

/// A sum that has to be clearly negative, and the defects of the equations behind it.
class Margin {
 public:
  void add_term(double term) {
    sum_ += term;
    size_ += std::abs(term);
  }
  void add_defect(double defect, double iterate) {
    include(largest_defect_, defect);
    explained_ += std::abs(defect) * (1 + std::abs(iterate));
  }
  [[nodiscard]] bool proves(double length) const {
    return largest_defect_ <= accuracy * length && -sum_ > accuracy * (length + size_) &&
           -sum_ > reach * explained_;
  }

 private:
  double sum_ = 0;
  double size_ = 0;
  double largest_defect_ = 0;
  double explained_ = 0;
};

/// Each row of P counts against its own largest entry: slight curvature still bounds a problem.
bool is_flat(const linalg::SparseMatrix& p, const std::vector<double>& direction) {
  std::vector<double> curvature(direction.size());
  std::vector<double> size(direction.size());
  linalg::add_symmetric_product(p, direction, curvature);
  for_each_entry(p, [&](int i, int j, int k) {
    include(size[i], p.values[k]);
    include(size[j], p.values[k]);
  });
  const double allowed = accuracy * max_norm(direction);
  return std::ranges::equal(curvature, size, [&](double entry, double most) {
    return std::abs(entry) <= allowed * most;
  });
}

}  // namespace

std::optional<Point> infeasibility_proof(const Problem& problem, const Point& before,
                                         const Point& after) {
  Point proof{.y = after.y, .z = std::vector<double>(problem.variables())};
  Margin margin;
  for (int i = 0; i < problem.rows(); ++i) {
    const double lower = problem.row_lower[i];
    const double upper = problem.row_upper[i];
    proof.y[i] = admissible(after.y[i] - before.y[i], lower, upper);
    margin.add_term(proof.y[i] * held_bound(proof.y[i], lower, upper));
  }
  linalg::add_transposed_product(problem.a, proof.y, proof.z);
  for (int j = 0; j < problem.variables(); ++j) {
    const double pull = proof.z[j];
    proof.z[j] = admissible(-pull, problem.lower[j], problem.upper[j]);
    margin.add_term(proof.z[j] * held_bound(proof.z[j], problem.lower[j], problem.upper[j]));
    margin.add_defect(pull + proof.z[j], after.x[j]);
  }
  if (!margin.proves(max_norm(proof.y))) return std::nullopt;
  return proof;
}

std::optional<Point> descent_ray(const Problem& problem, const Point& before, const Point& after) {
  Point ray{.x = after.x};
  Margin margin;
  for (int j = 0; j < problem.variables(); ++j) {
    ray.x[j] = unblocked(after.x[j] - before.x[j], problem.lower[j], problem.upper[j]);
    margin.add_term(problem.q[j] * ray.x[j]);
  }
  std::vector<double> moves(problem.rows());
  linalg::add_product(problem.a, ray.x, moves);
  for (int i = 0; i < problem.rows(); ++i) {
    margin.add_defect(moves[i] - unblocked(moves[i], problem.row_lower[i], problem.row_upper[i]),
                      after.y[i]);
  }
  if (!margin.proves(max_norm(ray.x)) || !is_flat(problem.p, ray.x)) return std::nullopt;
  return ray;
}

}  // namespace railwatt::qp
