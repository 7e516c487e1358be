#include "cli/cluster/cluster.hpp"
#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "cli/output.hpp"
#include "cli/report/report.hpp"
#include "cli/summary.hpp"
#include "io/results/figures.hpp"
#include "io/results/tables.hpp"
#include "io/state/live_state.hpp"
#include "model/control/controller.hpp"
#include "model/solve/simultaneous.hpp"

namespace railwatt::cli {

Exit solve_command(const Arguments& arguments) {
  Output output(arguments);
  Job job(arguments, Purpose::solve);
  output.spare(job.input_files());
  const Case& study = job.study;
  Forecaster forecaster(study);
  const Fan& fan = forecaster.issue(job.loaded.first);
  job.warn(forecaster.warnings());
  SolverOptions options = output.solver_options();
  arguments.cluster->begin(Purpose::solve, job.loaded, arguments, options);
  Controller controller(study.grid, fan.stages(), fan.scenarios(), options);
  const Plan& plan = controller.solve(fan, initial_state_at(study, fan.now));
  job.origin.traffic = arguments.cluster->end();
  job.warn(simultaneous_warnings(study.grid, fan, plan, study.time.zone));

  results::ResultFolder& folder = output.folder();
  folder.write("plan.csv",
               [&](std::ostream& out) { results::write_plan_csv(out, study, fan, plan); });
  if (!study.scenarios.table) {
    folder.write("scenarios.csv",
                 [&](std::ostream& out) { results::write_scenarios_csv(out, study, fan); });
  }
  results::write_trades_csv(folder, study, std::array{first_step(fan, plan)});
  folder.write("report.html", plan_report(job.origin, fan, plan));
  results::write_result_json(folder, job.origin, fan, plan);
  output.publish();

  print_plan(study, fan, plan);
  output.print_location();
  return exit_for(plan.outcome.status);
}

}  // namespace railwatt::cli
