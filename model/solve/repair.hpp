#pragma once

#include <optional>
#include <vector>

#include "model/formulation/network_formulation.hpp"
#include "model/formulation/security_formulation.hpp"
#include "model/network/supplied_losses.hpp"
#include "model/solve/context.hpp"

namespace railwatt {

/// Makes the first stage of an unfinished plan fit to apply: each island balanced with its losses,
/// within asset and line limits, and secure as far as it can be. Its work is bounded. Nothing is
/// allocated after construction, but for N-1 rows that have no capacity set aside.
///
/// It first seeks the nearest such stage, a problem as small as one scenario's single stage. What
/// that leaves is removed directly, which always works because feeding in nothing is a dispatch.
class FirstStageRepair {
 public:
  /// The context must outlive it.
  explicit FirstStageRepair(SolveContext& context);
  FirstStageRepair(const FirstStageRepair&) = delete;
  FirstStageRepair& operator=(const FirstStageRepair&) = delete;

  void repair(const StepData& given, Plan& plan);

 private:
  /// One asset's part.
  struct Feed {
    int area = 0;
    InjectionLimits limits;
    Variables variables;
    double mw = 0;
  };

  struct Island {
    double surplus_mw = 0;
    double room_mw = 0;  ///< that its assets have to remove the surplus
    double scale = 1;
  };

  [[nodiscard]] Island& island_of(int area) {
    return islands_[power_flow_.topology().reference_of(area)];
  }
  void lay_out();
  void formulate(BlockBuilder& builder);
  void dispatch(const StepData& step, Plan& plan);
  void project(const StepData& step);
  void close_balance(Bounds InjectionLimits::* range);
  void relieve_lines(const ScenarioNode& at);
  void write(const StepData& step, Plan& plan) const;

  Grid grid_;  ///< without costs
  PowerFlow& power_flow_;
  std::vector<Feed> feeds_;
  std::vector<Island> islands_;  ///< by reference area
  std::vector<double> angles_;
  std::optional<SuppliedLosses> losses_;
  std::optional<ContingencyRows> rows_;
  NetworkFormulation network_;
  SecurityFormulation security_;
  std::optional<BlockBuilder> builder_;
  std::optional<engine::AdmmSolver> admm_;
};

}  // namespace railwatt
