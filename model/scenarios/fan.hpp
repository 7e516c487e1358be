#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "model/grid/grid.hpp"

namespace railwatt {

/// Everything that is known or supposed at one instant: each input by stage and scenario.
/// Stage 0 must be the same in all scenarios. Levels refer to a stage's end.
class Fan {
 public:
  /// Stages before and after the horizon that an input may need if its role overhangs().
  static constexpr int overhang = 3;

  /// Equally likely scenarios s0, s1, … Constant series are filled in, all others are unknown.
  Fan(const Grid& grid, int stages, int scenarios);

  Time now{};
  std::vector<double> probabilities;
  std::vector<std::string> names;

  [[nodiscard]] int stages() const { return stages_; }
  [[nodiscard]] int scenarios() const { return static_cast<int>(probabilities.size()); }
  [[nodiscard]] Time time(int stage) const { return now + stage * stage_length; }

  /// Whether the input has a value for each scenario (Input::uncertain) or one for all.
  [[nodiscard]] bool varies(InputId id) const { return id && slots_[id.index].width > 1; }

  [[nodiscard]] double operator()(InputId id, int stage, int scenario = 0) const {
    return values_[place(id, stage, scenario)];
  }
  /// Over all stages and scenarios.
  [[nodiscard]] double largest(InputId id) const;

  /// In every scenario.
  void set(InputId id, int stage, double value);
  /// In one scenario of an uncertain input.
  void set(InputId id, int stage, int scenario, double value) {
    values_[place(id, stage, scenario)] = value;
  }

 private:
  struct Slot {
    std::size_t first = 0;
    std::size_t width = 1;
  };

  [[nodiscard]] std::size_t place(InputId id, int stage, int scenario) const {
    const Slot& slot = slots_[id.index];
    return slot.first + (stage + overhang) * slot.width + (slot.width > 1 ? scenario : 0);
  }

  int stages_;
  std::vector<Slot> slots_;
  std::vector<double> values_;
};

}  // namespace railwatt
