#pragma once

#include "engine/settings.hpp"

namespace railwatt {

enum class Method {
  areas,    ///< a block for each area, which agrees with its neighbours on the lines between them
  central,  ///< one block for the whole network
  nested,   ///< the paper's Algorithm 1: a QP for each area, consensus on copies of the angles
};

/// The parameters of Method::nested.
struct NestedOptions {
  double rho = 1e6;                  ///< penalty on the angle copies, in EUR/rad²
  double absolute_tolerance = 1e-7;  ///< of both residual tests
  double relative_tolerance = 1e-5;
  double angle_tolerance_rad = 1e-6;  ///< on every single copy
};

struct SolverOptions {
  Method method = Method::areas;
  /// The cost is found within `tolerance`, and constraints hold within 100 · `tolerance` MW or MWh.
  engine::Settings settings;
  NestedOptions nested;
};

}  // namespace railwatt
