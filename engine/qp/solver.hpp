#pragma once

#include <memory>
#include <span>

#include "engine/qp/problem.hpp"
#include "engine/qp/solution.hpp"
#include "engine/settings.hpp"

namespace railwatt::qp {

/// Without polishing, every solve is a cold one and its result lies slightly inside the bounds.
enum class Polishing { on, off };

/// Set up once, then update and solve as often as needed. A caller's error (sizes that do not fit,
/// NaN, crossed bounds, an entry of P below the diagonal, a P that is not convex) throws
/// std::invalid_argument and changes nothing. Separate solvers may run in separate threads.
class Solver {
 public:
  explicit Solver(Problem problem, engine::Settings settings = {},
                  Polishing polishing = Polishing::on);
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  /// The ordering is always kept. New vectors also keep the factor, while the active set holds.
  void update(const Update& update);
  void update_settings(engine::Settings settings);

  /// The next solve starts afresh from here, with zeros for an empty span. Otherwise it continues
  /// from the last solve's result, or from zero if that was a certificate.
  void warm_start(std::span<const double> x, std::span<const double> y = {});

  /// The result holds until the next call. If the time limit or an interruption has cut the test
  /// of P's convexity short, it is repeated here, and may throw.
  const Solution& solve();

  [[nodiscard]] const Problem& problem() const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace railwatt::qp
