#pragma once

#include <vector>

#include "model/formulation/block_builder.hpp"
#include "model/formulation/network_formulation.hpp"
#include "model/network/power_flow.hpp"

namespace railwatt {

/// Makes the first stage of an unfinished plan fit to apply: balanced, and within asset and line
/// limits. Its work is bounded, and nothing is allocated after construction.
///
/// It first seeks the nearest such stage, a problem as small as one scenario's single stage. What
/// that leaves is removed directly, which always works because feeding in nothing is a dispatch.
class FirstStageRepair {
 public:
  /// The power flow must outlive it.
  FirstStageRepair(const Grid& grid, const PowerFlow& power_flow);
  FirstStageRepair(const FirstStageRepair&) = delete;
  FirstStageRepair& operator=(const FirstStageRepair&) = delete;

  void repair(const StepData& step, Plan& plan);

 private:
  /// One asset's part.
  struct Feed {
    int area = 0;
    InjectionLimits limits;
    Variables variables;
    double mw = 0;
  };

  [[nodiscard]] static std::vector<Feed> feeds_of(const Grid& grid);
  void formulate(BlockBuilder& builder);
  void project(const StepData& step);
  void close_balance(Bounds InjectionLimits::* range);
  void relieve_lines();
  [[nodiscard]] double flow_mw(const Line& line) const;
  void write(const StepData& step, Plan& plan) const;

  Grid grid_;  ///< without costs
  const PowerFlow& power_flow_;
  std::vector<Feed> feeds_;
  std::vector<double> angles_;
  NetworkFormulation network_;
  BlockBuilder builder_;
  engine::AdmmSolver admm_;
};

}  // namespace railwatt
