#include "model/solve/plan_reader.hpp"

#include "model/solve/outputs.hpp"

namespace railwatt {

PlanReader::PlanReader(const BlockBuilder& builder, const engine::AdmmSolver& admm,
                       PowerFlow& power_flow, PlanEvaluator& evaluator,
                       engine::Communicator* communicator)
    : builder_(builder),
      admm_(admm),
      power_flow_(power_flow),
      evaluator_(evaluator),
      communicator_(communicator) {}

double PlanReader::read(const StepData& step, Plan& plan) const {
  read_own(step, plan);
  if (communicator_ != nullptr) communicator_->merge(plan.values);
  for_each_item(step.grid, [&](const auto& item) { item.break_ties(step, plan); });
  return power_flow_.fit_angles(step.fan, plan);
}

Inspection PlanReader::inspect(const StepData& step, bool may_give_way, Plan& plan) const {
  const double misfit_mw = read(step, plan);
  const double miss = evaluator_.find_costs(step, plan);
  return {may_give_way ? misfit_mw : std::max(misfit_mw, miss), plan.outcome.objective.total_eur()};
}

/// Leaves zeros for the angles and for all that other processes hold.
void PlanReader::read_own(const StepData& step, Plan& plan) const {
  std::ranges::fill(plan.values, 0.0);
  for (int quantity = 0; quantity < std::ssize(builder_.outputs()); ++quantity) {
    const Output& output = builder_.outputs()[quantity];
    if (const int block = builder_.block_of(output.variables.label); block >= 0) {
      const linalg::LaneArray& z = admm_.iterate(block).z;
      const auto distance = [&](int k, int m) { return z(output.variables.first + k, m); };
      write_variables(step, output, quantity, distance, plan);
    }
    if (const int block = builder_.block_of(output.priced.label); block >= 0) {
      const linalg::LaneArray& y = admm_.iterate(block).y;
      const auto price = [&](int t, int m) { return -y(output.priced.first + t, m); };
      write_prices(step, output, quantity, price, plan);
    }
  }
}

}  // namespace railwatt
