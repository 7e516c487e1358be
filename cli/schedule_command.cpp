#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "cli/output.hpp"
#include "cli/summary.hpp"
#include "io/results/tables.hpp"

namespace railwatt::cli {

Exit schedule_command(const Arguments& arguments) {
  Output output(arguments);
  Job job(arguments, Purpose::schedule);
  output.spare(job.input_files());
  const DayAhead plan = plan_day_ahead(job.study, output.solver_options());
  job.warn(plan.warnings);

  output.folder().write("day_ahead.csv", [&](std::ostream& out) {
    results::write_day_ahead_csv(out, plan, job.study.time.zone);
  });
  output.publish();

  print_day_ahead(job.study, plan);
  output.print_location();
  return exit_for(plan.outcome.status);
}

}  // namespace railwatt::cli
