#include "cli/cluster/cluster.hpp"
#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/report/report.hpp"
#include "cli/summary.hpp"
#include "io/results/figures.hpp"
#include "io/results/tables.hpp"

namespace railwatt::cli {
namespace {

Run run_with_progress(const Job& job, const SolverOptions& options, Output& output) {
  ProgressBar bar(job.study.time.steps);
  return run_closed_loop(job.study, options, job.origin.foresight, [&](const Step&) {
    output.next_step();
    bar.advance();
  });
}

}  // namespace

Exit run_command(const Arguments& arguments) {
  Output output(arguments);
  Job job(arguments, Purpose::run);
  output.spare(job.input_files());
  SolverOptions options = output.solver_options();
  arguments.cluster->begin(Purpose::run, job.loaded, arguments, options);
  const Run run = run_with_progress(job, options, output);
  job.origin.traffic = arguments.cluster->end();
  job.warn(run.warnings);

  results::ResultFolder& folder = output.folder();
  folder.write("dispatch.csv",
               [&](std::ostream& out) { results::write_dispatch_csv(out, job.origin, run.steps); });
  folder.write("steps.csv",
               [&](std::ostream& out) { results::write_steps_csv(out, job.origin, run.steps); });
  results::write_trades_csv(folder, job.study, run.steps);
  folder.write("report.html", run_report(job.origin, run));
  results::write_kpis_json(folder, job.origin, run);
  output.publish();

  print_run(job.origin, run);
  output.print_location();
  return run.kpis.relaxed_steps + run.kpis.stopped_steps == 0 ? Exit::done : Exit::not_optimal;
}

}  // namespace railwatt::cli
