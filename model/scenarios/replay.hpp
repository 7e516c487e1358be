#pragma once

// Scenarios that replay past forecast errors. With e = measurement - forecast, a scenario follows
// the stretch that began `lag` stages ago, but continues from the present error:
//
//     e(k) = a e(k-1) + [e(k - lag) - a e(k - lag - 1)],   k = 1, 2, …
//
// Here k counts from the last measurement, and a is the errors' persistence. The bracket is what
// was new in that past quarter-hour, and zero where the record has a gap. Nothing here allocates.

#include <cstdint>
#include <span>

#include "engine/function_ref.hpp"
#include "model/scenarios/fan.hpp"

namespace railwatt::forecast {

inline constexpr int stages_per_day = 96;

/// One input's errors by quarter-hour, up to that of its last measurement. Unknown in a gap.
using Errors = std::span<const double>;

/// The past stretches that a fan may replay, best first. Errors depend on the time of day, so the
/// stretches from the same time of each day come first, and then those up to three hours off.
/// The order does not depend on the instant. Successive fans therefore follow the same days, which
/// keeps warm starts good.
class Stretches {
 public:
  /// For stretches of `length` stages, in a record that goes back `depth` stages.
  Stretches(int depth, int length, std::uint64_t seed);

  /// The first days() candidates are those from the same time of day.
  [[nodiscard]] int days() const { return days_; }
  [[nodiscard]] int candidates() const;
  /// How many stages ago a candidate began; 0 if it does not lie within the record.
  [[nodiscard]] int lag(int candidate) const;

 private:
  int depth_;
  int length_;
  int days_;
  int first_day_ = 0;
  int stride_ = 1;
};

/// The slope of each error against the one before, within 0 and 1. `fallback` where they are equal.
[[nodiscard]] double persistence(Errors errors, double fallback);

/// Replays the errors of one input.
struct Replay {
  Errors errors;
  double persistence = 0;
  int delay = 0;                              ///< from the last measurement to stage 0
  engine::FunctionRef<double(int)> forecast;  ///< by stage

  /// Fills the stages after the first of one scenario. A fan of one scenario replays nothing: it
  /// is the forecast with the present error fading.
  void fill(Fan& fan, InputId id, int scenario, int lag) const;
};

}  // namespace railwatt::forecast
