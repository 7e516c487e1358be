#pragma once

#include <chrono>
#include <string_view>
#include <tuple>

#include "model/time.hpp"

namespace railwatt {

/// The order in which constraints give way, from the first to do so to the last.
enum class Priority { terminal_energy, storage, market_energy, reserve, security, ramp, load };
inline constexpr int priority_count = static_cast<int>(Priority::load) + 1;

/// When a constraint applies, within its stage or settlement period.
enum class Timing {
  start,
  end,
  throughout,
  horizon_end,  ///< that moves on with each step, so the constraint is never finally missed
};

/// A kind of constraint that may give way, and how it is reported.
struct Constraint {
  std::string_view name;
  std::string_view unit;
  Priority priority = Priority::load;
  Timing timing = Timing::throughout;
  /// Sentences with {kind}, {id} and {size}.
  std::string_view too_low;
  std::string_view too_high;
  bool adds_up = false;  ///< a spell is also told as its energy in all
  double scale = 1;      ///< turns the violation of the variable into `unit`

  /// Tells constraints apart, and sorts them.
  [[nodiscard]] constexpr auto order() const { return std::tuple(priority, name, too_low); }
};

/// One constraint that gave way at one item and time.
struct Relaxation {
  const Constraint* constraint = nullptr;
  std::string_view kind;
  std::string_view id;  ///< refers into the grid
  Time time{};
  std::chrono::seconds length{};  ///< of the stage or period, if it applies throughout
  /// Value minus bound in the worst scenario: negative for too little energy, a fall that is too
  /// steep or load that is not supplied.
  double size = 0;
  double probability = 0;  ///< of the scenarios in which it gives way
  bool applied = false;    ///< it is a fact once the first stage is applied, not just foreseen
};

}  // namespace railwatt
