#include <algorithm>

#include "cli/briefing.hpp"
#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "cli/output.hpp"
#include "io/results/figures.hpp"
#include "io/results/tables.hpp"
#include "io/results/wording.hpp"
#include "io/state/live_state.hpp"
#include "model/controller.hpp"

namespace railwatt::cli {
namespace {

/// Less than the accuracy that `optimal` promises is noise.
constexpr double least_simultaneous_mw = 0.01;

std::vector<std::string> simultaneous_use(const Case& study, const Fan& fan, const Plan& plan) {
  std::vector<std::string> warnings;
  for (const Battery& battery : study.grid.batteries) {
    double most_mw = 0;
    int stage = 0;
    for (int t = 0; t < plan.stages; ++t) {
      for (int m = 0; m < plan.scenarios; ++m) {
        const double both_mw =
            std::min(plan(battery, Battery::charge, t, m), plan(battery, Battery::discharge, t, m));
        if (both_mw > most_mw) stage = t;
        most_mw = std::max(most_mw, both_mw);
      }
    }
    if (most_mw <= least_simultaneous_mw) continue;
    warnings.push_back(fmt::format(
        "battery \"{}\" charges and discharges simultaneously in this plan, by up to {} MW at {}; "
        "run and step never apply that",
        battery.id, results::figure(most_mw), study.time.zone.readable(fan.time(stage))));
  }
  return warnings;
}

}  // namespace

Exit solve_command(const Arguments& arguments) {
  Output output(arguments);
  Job job(arguments, Purpose::solve);
  const Case& study = job.study;
  Forecaster forecaster(study);
  const Fan& fan = forecaster.issue(job.loaded.first);
  job.warn(forecaster.warnings());
  Controller controller(study.grid, fan.stages(), fan.scenarios(), output.solver_options());
  const Plan& plan = controller.solve(fan, initial_state_at(study, fan.now));
  job.warn(simultaneous_use(study, fan, plan));

  results::ResultFolder& folder = output.folder();
  folder.spare(job.input_files());
  folder.write("plan.csv",
               [&](std::ostream& out) { results::write_plan_csv(out, study, fan, plan); });
  if (!study.scenarios.table) {
    folder.write("scenarios.csv",
                 [&](std::ostream& out) { results::write_scenarios_csv(out, study, fan); });
  }
  results::write_result_json(folder, job.origin, fan, plan);
  output.publish();

  print_plan(study, fan, plan);
  output.print_location();
  return exit_for(plan.outcome.status);
}

}  // namespace railwatt::cli
