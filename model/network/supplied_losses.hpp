#pragma once

// Losses grow with the square of a flow, so a balance that holds them is not convex. Its usual
// relaxation would burn energy at negative prices. They are therefore held fixed as loads, and the
// solve is repeated with the losses of its own plan until the two agree.

#include <span>
#include <vector>

#include "model/solve/plan.hpp"

namespace railwatt {

/// The losses that one solve holds: a converter's in its area, and half of a line's at each end.
/// Nothing is allocated after construction.
class SuppliedLosses {
 public:
  /// For the first `stages` of each plan. The grid must outlive it.
  SuppliedLosses(const Grid& grid, int stages, int scenarios);

  [[nodiscard]] double operator()(int area, const ScenarioNode& at) const {
    return held_mw_[place(area, at)];
  }
  /// By how much follow() has changed them.
  [[nodiscard]] double last_step_mw(int area, const ScenarioNode& at) const {
    return last_step_mw_[place(area, at)];
  }

  /// Starts again from no losses.
  void clear();
  /// Starts from the losses of the instant before. The last stage keeps its own.
  void shift();
  /// Notes the plan's own losses, and returns the most by which they differ from the held ones, in
  /// any area or in all areas together.
  double compare(const Fan& fan, const Plan& plan);
  /// Holds the losses that were noted last. Where they swing, it goes only half of the way.
  void follow();

  /// Part of a warm start.
  [[nodiscard]] std::size_t saved_size() const { return held_mw_.size(); }
  void save(std::span<double> values) const;
  /// Takes its own numbers from the front, and returns the rest.
  std::span<const double> restore(std::span<const double> values);

 private:
  [[nodiscard]] std::size_t place(int area, int stage, int scenario) const {
    return (static_cast<std::size_t>(stage) * scenarios_ + scenario) * grid_.areas.size() + area;
  }
  /// Scenario 0 stands for all in the first stage.
  [[nodiscard]] std::size_t place(int area, const ScenarioNode& at) const {
    const int scenario = at.own_scenario();
    return place(area, at.stage(), at.stage() == 0 ? 0 : scenario);
  }

  const Grid& grid_;
  int stages_;
  int scenarios_;
  std::vector<double> held_mw_;
  std::vector<double> own_mw_;
  std::vector<double> last_step_mw_;
};

}  // namespace railwatt
