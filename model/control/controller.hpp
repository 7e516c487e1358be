#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "model/control/state.hpp"
#include "model/scenarios/fan.hpp"
#include "model/solve/options.hpp"
#include "model/solve/plan.hpp"

namespace railwatt {

/// Decides the dispatch of one instant after another, each from a warm start.
/// The grid must be valid and outlive the controller, and every fan must be valid for it.
/// With the methods `areas` and `central` nothing is allocated after construction, as long as the
/// fans keep the given numbers of stages and scenarios, and enforced security has its capacity.
class Controller {
 public:
  Controller(const Grid& grid, int stages, int scenarios, SolverOptions options = {});
  Controller(Controller&&) noexcept;
  Controller& operator=(Controller&&) noexcept;
  ~Controller();

  /// The optimum of the instant's convex problem. It holds until the next call.
  const Plan& solve(const Fan& fan, const State& state);

  /// A plan whose first stage can be applied whatever its status: it is balanced, within asset and
  /// line limits, and no battery charges while it discharges. Advances `state` by that stage.
  const Plan& step(const Fan& fan, State& state);

  /// The solver's starting point for the next instant. With it, a new controller continues bit
  /// for bit where this one left off.
  [[nodiscard]] std::size_t warm_start_size() const;
  void save_warm_start(std::span<double> values) const;
  /// Values that do not fit the next instant's problem are ignored, for a cold start.
  void restore_warm_start(std::span<const double> values);

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace railwatt
