#pragma once

#include <optional>
#include <string_view>

#include "engine/parallel/communicator.hpp"
#include "engine/settings.hpp"

namespace railwatt {

enum class Method {
  areas,    ///< a block for each zone, which agrees with its neighbours on the lines between them
  central,  ///< one block for the whole network
  nested,   ///< the paper's Algorithm 1: a QP for each area, consensus on copies of the angles
};

/// The parameters of Method::nested.
struct NestedOptions {
  /// The penalty on the angle copies, in EUR/rad². By default it suits the lines' susceptances.
  std::optional<double> rho;
  double absolute_tolerance = 1e-9;  ///< of both residual tests
  /// Of both residual tests. By default it is a tenth of the solver's tolerance.
  std::optional<double> relative_tolerance;
  /// On every single copy. By default it keeps every area in balance to a tenth of the accuracy.
  std::optional<double> angle_tolerance_rad;
};

struct SolverOptions {
  Method method = Method::areas;
  /// The cost is found within `tolerance`, and constraints hold within 100 · `tolerance` MW or MWh.
  engine::Settings settings;
  NestedOptions nested;
  /// The number of zones of Method::areas; limits::areas gives each area its own. With 0 they are
  /// those that the case names, or else as many as suit the grid.
  int zones = 0;
  /// Sets so many N-1 rows aside at construction, so that none is allocated later.
  std::optional<int> security_capacity;
  /// Spreads the zones of Method::areas over several processes, which must all make the same calls.
  engine::Communicator* communicator = nullptr;

  /// In MW or MWh.
  [[nodiscard]] double accuracy() const { return 100 * settings.tolerance; }
};

/// SolverOptions::zones for a positive whole number or "each". Throws InputError for other text.
[[nodiscard]] int parse_zones(std::string_view text);

/// Throws std::invalid_argument for a setting out of range, or one that the method does not have.
void validate(const SolverOptions& options);

}  // namespace railwatt
