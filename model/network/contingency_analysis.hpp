#pragma once

// A contingency is the loss of one of the n circuits of a line k, with all injections unchanged.
// If a transfer of 1 MW from one end of k to the other sends p_l through line l, then
//
//   f_l becomes f_l + d_l f_k,   with the outage distribution factor   d_l = p_l / (n - p_k).
//
// For l = k, that is n times the flow on each circuit that is left, and so it compares with the
// limit of the whole line. The loss of a line's only circuit leaves nothing to compare, so that
// pair stands for the intact grid instead, with d = 0.

#include <span>
#include <vector>

#include "model/network/power_flow.hpp"

namespace railwatt {

/// The flow on one line, in one direction, after a contingency.
struct PostContingencyFlow {
  int monitored = 0;
  int lost = 0;
  int sign = 1;
};

/// Finds each line's worst contingency. Nothing is allocated after the first reserve().
class ContingencyAnalysis {
 public:
  /// Both must outlive it.
  ContingencyAnalysis(const Grid& grid, PowerFlow& power_flow);

  /// Makes room for plans of this size.
  void reserve(Plan& plan);

  /// Gives the plan's first `stages` their n1_loading, over all contingencies that split nothing.
  /// Those that do are noted in its outcome.
  void screen(const Fan& fan, int stages, Plan& plan);
  /// What the last screening has found.
  [[nodiscard]] PostContingencyFlow worst(int line, int stage, int scenario) const {
    return worst_[place(line, stage) + scenario];
  }

  /// The factor d of `flow` in each stage; unknown where that flow or contingency does not exist.
  void find_factors(const Fan& fan, PostContingencyFlow flow, std::span<double> by_stage);

 private:
  [[nodiscard]] std::size_t place(int line, int stage) const {
    return (static_cast<std::size_t>(line) * stages_ + stage) * scenarios_;
  }
  [[nodiscard]] bool is_contingency(int line) const;
  void lose(int line);
  [[nodiscard]] double factor(int monitored, int lost) const;
  void screen_stages(int begin, int end, Plan& plan);
  void compare(PostContingencyFlow candidate, double factor, int begin, int end, Plan& plan);

  const Grid& grid_;
  PowerFlow& power_flow_;
  int stages_ = 0;
  int scenarios_ = 0;
  std::vector<double> angles_;      ///< by how much the angles move for each MW on the lost line
  std::vector<double> margins_mw_;  ///< by line: the least that its worst flows exceed its own by
  std::vector<PostContingencyFlow> worst_;
};

}  // namespace railwatt
