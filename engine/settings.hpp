#pragma once

#include <functional>

#include "engine/bounds.hpp"

namespace railwatt::engine {

/// The state of a solve at one of its tests.
struct TraceRow {
  int iteration = 0;
  double primal_residual = 0;
  double dual_residual = 0;
  double objective = 0;
  double rho = 0;  ///< the overall penalty parameter
  bool restarted = false;
};

/// What a caller chooses about any solve.
struct Settings {
  /// Relative accuracy of the objective. The tolerances on the residuals are proportional to it.
  double tolerance = 1e-4;
  /// Caps the work of one solve, whatever the speed of the machine.
  int max_iterations = 200'000;
  /// Caps the time of one solve. It is the only way in which the clock affects a result.
  double time_limit_s = infinity;
  /// 0 takes one thread for each core. The result does not depend on it.
  int threads = 0;
  /// Restart the Halpern steps when they have made progress. Switch off only to study the effect.
  bool restarts = true;
  /// Adapt rho at each restart. Switch off only to study the effect.
  bool adaptive_rho = true;
  /// Called on the caller's thread at every test.
  std::function<void(const TraceRow&)> trace;
  /// Polled on the caller's thread at every test. True ends the solve as a limit would.
  std::function<bool()> interrupted;
};

/// Throws std::invalid_argument, naming the setting and its range.
void validate(const Settings& settings);

}  // namespace railwatt::engine
