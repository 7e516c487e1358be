#pragma once

#include <vector>

#include "model/formulation/builder.hpp"
#include "model/network/power_flow.hpp"

namespace railwatt {

/// What only a plan shows, because it adds up the residuals of several rows.
struct Inspection {
  double misfit_mw = 0;  ///< the largest between a flow and its angles
  double cost_eur = 0;   ///< with the peaks that the plan really reaches
};

/// Turns the engine's iterate into a plan. Nothing is allocated for a single process.
class PlanReader {
 public:
  /// All must outlive it.
  PlanReader(const Formulation& formulation, const engine::AdmmSolver& admm,
             const Partition& partition, const PowerFlow& power_flow,
             engine::Communicator* communicator);

  /// Reads this process's part of the plan. Of other processes it learns only the flows.
  [[nodiscard]] Inspection inspect(const StepData& instant, Plan& plan);

  /// Reads the whole plan, or what is missing from it if the present iterate has been `inspected`.
  void complete(const StepData& instant, bool inspected, Plan& plan);

 private:
  void read_own(const StepData& instant, Plan& plan) const;
  void share_flows(const Grid& grid, Plan& plan);

  const Formulation& formulation_;
  const engine::AdmmSolver& admm_;
  const Partition& partition_;
  const PowerFlow& power_flow_;
  engine::Communicator* communicator_;
  std::vector<double> flows_;
};

}  // namespace railwatt
