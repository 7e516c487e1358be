#include "model/solve/exported_program.hpp"

#include "model/solve/outer_loop.hpp"

namespace railwatt {

ExportedProgram exported_program(const StepData& step) {
  const Grid& grid = step.grid;
  if (!grid.network.supplies_losses && grid.security != Security::enforce)
    return {whole_program(step)};
  Plan plan{step.fan.stages(), step.fan.scenarios()};
  plan.values.resize(grid.quantity_names.size() * plan.stages * plan.scenarios);
  SolveContext context(grid, {});
  PlanEvaluator evaluator(grid, plan.stages, plan.scenarios);
  OuterLoop loop(context, evaluator, plan.stages, plan.scenarios);
  engine::SolveStats stats;
  const bool is_settled = loop.solve(step, {}, stats, plan);
  return {loop.program(step), is_settled};
}

}  // namespace railwatt
