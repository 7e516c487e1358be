#pragma once

#include <array>
#include <numeric>
#include <string>
#include <string_view>

namespace railwatt {

/// What money is spent on.
enum class CostPart {
  grid,
  plant,
  wear,
  losses,
  peak,
  imbalance,
  trading,
  spill,
  curtailment,
  unserved,  ///< only in the total cost of a run: load gives way last, whatever it is worth
  stored,    ///< minus the value of the rise in stored energy
  tracking,  ///< only in the objective: it steers the dispatch, but nobody pays it
};

inline constexpr auto cost_part_names = std::to_array<std::string_view>(
    {"grid", "plant", "wear", "losses", "peak", "imbalance", "trading", "spill", "curtailment",
     "unserved", "stored", "tracking"});

/// The parts before the last make the total cost of a run.
inline constexpr int paid_part_count = static_cast<int>(CostPart::tracking);

/// Such as "grid_cost_eur", in a plan's summary and in the state file.
[[nodiscard]] inline std::string cost_key(CostPart part) {
  if (part == CostPart::wear) return "battery_cost_eur";
  if (part == CostPart::losses) return "loss_cost_eur";
  return std::string(cost_part_names[static_cast<int>(part)]) + "_cost_eur";
}

struct CostByPart {
  std::array<double, cost_part_names.size()> eur{};

  [[nodiscard]] double& operator[](CostPart part) { return eur[static_cast<int>(part)]; }
  [[nodiscard]] double operator[](CostPart part) const { return eur[static_cast<int>(part)]; }
  [[nodiscard]] double total_eur() const { return std::accumulate(eur.begin(), eur.end(), 0.0); }
};

/// What a variable costs in EUR per hour, as a convex function of its distance x from its origin:
///
///     (x < 0 ? below : above) · x + curvature · x² / 2
struct Cost {
  double below = 0;
  double above = 0;
  double curvature = 0;
  bool has_kink = false;  ///< whether the two slopes may ever differ

  [[nodiscard]] static Cost smooth(double slope, double curvature = 0) {
    return {slope, slope, curvature, false};
  }
  [[nodiscard]] static Cost kinked(double below, double above, double curvature = 0) {
    return {below, above, curvature, true};
  }

  [[nodiscard]] double operator()(double x) const {
    return ((x < 0 ? below : above) + curvature / 2 * x) * x;
  }
  Cost& operator+=(const Cost& other) {
    return *this = {below + other.below, above + other.above, curvature + other.curvature,
                    has_kink || other.has_kink};
  }
};

}  // namespace railwatt
