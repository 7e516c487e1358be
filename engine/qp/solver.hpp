#pragma once

#include <array>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "engine/qp/problem.hpp"
#include "engine/settings.hpp"

namespace railwatt::qp {

enum class Status {
  optimal,
  infeasible,  ///< no x meets the constraints
  unbounded,   ///< the objective falls without end along a direction that the constraints allow
  stopped,     ///< a limit ended the solve
};

[[nodiscard]] constexpr std::string_view name(Status status) {
  return std::to_array<std::string_view>(
      {"optimal", "infeasible", "unbounded", "stopped"})[static_cast<int>(status)];
}

/// At an optimum  Px + q + A'y + z = 0, and a multiplier is positive at an upper bound and negative
/// at a lower one. If the problem is infeasible, (y, z) proves it: A'y + z = 0, while the bounds
/// that y and z point to, weighted by them, sum to less than zero. If it is unbounded, x is the
/// direction. Certificates have largest entry 1, and the vectors that they do not use are NaN.
struct Solution {
  Status status = Status::stopped;
  std::vector<double> x;
  std::vector<double> y;  ///< a multiplier for each row
  std::vector<double> z;  ///< a multiplier for each variable's bounds
  double objective = 0;   ///< +infinity if infeasible, -infinity if unbounded
  /// Each of these is relative to 1 + the size of its terms, and at most the tolerance if optimal.
  double primal_residual = 0;
  double dual_residual = 0;
  double gap = 0;
  int iterations = 0;
  int factorisations = 0;
  bool polished = false;  ///< Newton steps finished the solve
  double solve_seconds = 0;
};

/// Set up once, then update and solve as often as needed. A caller's error (sizes that do not fit,
/// NaN, crossed bounds, an entry of P below the diagonal, a P that is not convex) throws
/// std::invalid_argument and changes nothing. Separate solvers may run in separate threads.
class Solver {
 public:
  explicit Solver(Problem problem, engine::Settings settings = {});
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  /// New vectors keep the factors. New matrix values cost as much as a set-up.
  void update(const Update& update);
  void update_settings(engine::Settings settings);

  /// The next solve starts from here, with zeros for an empty span. Otherwise it starts from the
  /// last solve's result, or from zero if that was a certificate.
  void warm_start(std::span<const double> x, std::span<const double> y = {});

  /// The result holds until the next call.
  const Solution& solve();

  [[nodiscard]] const Problem& problem() const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace railwatt::qp
