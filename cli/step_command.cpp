#include <array>
#include <sstream>

#include "cli/commands.hpp"
#include "cli/interrupts.hpp"
#include "cli/job.hpp"
#include "cli/output.hpp"
#include "cli/summary.hpp"
#include "io/results/figures.hpp"
#include "io/results/tables.hpp"
#include "io/state/state_file.hpp"
#include "model/control/controller.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

/// The first answer may already have been applied, so a repeated instant is not decided anew.
Exit repeat(const Arguments& arguments, Job& job, Output& output, const LastStep& last) {
  job.warn(
      {fmt::format("{} was already dispatched; these are the same results, and the state is "
                   "unchanged{}",
                   job.study.time.zone.readable(last.time),
                   arguments.measured.empty() ? "" : ", so --measured has no effect")});
  output.folder().write("dispatch.csv", last.dispatch_csv);
  output.folder().write("result.json", last.result_json);
  output.publish();
  output.print_location();
  return exit_for(last.status);
}

/// Writes the step's results, and returns them for the state.
LastStep write_results(results::ResultFolder& folder, const results::Provenance& origin,
                       const Fan& fan, const Plan& plan, const LiveState& live) {
  std::ostringstream dispatch;
  results::write_dispatch_csv(dispatch, origin, std::array{first_step(fan, plan)});
  folder.write("dispatch.csv", dispatch.str());
  return {fan.now, plan.outcome.status, dispatch.str(),
          results::write_result_json(folder, origin, fan, plan, live.kpis, live.skipped_steps)};
}

Exit advance(Job& job, Output& output, LiveState& live, results::StagedFile& state_file) {
  const Case& study = job.study;
  Forecaster forecaster(study);
  const Fan& fan = forecaster.issue(job.loaded.first);
  job.warn(forecaster.warnings());

  SolverOptions options = output.solver_options();
  options.settings.interrupted = was_interrupted;
  Controller controller(study.grid, fan.stages(), fan.scenarios(), options);
  controller.restore_warm_start(live.warm_start);
  const Plan& plan = controller.step(fan, live.state);
  live.kpis.add(study.grid, fan, plan);
  live.warm_start.resize(controller.warm_start_size());
  controller.save_warm_start(live.warm_start);

  live.last = write_results(output.folder(), job.origin, fan, plan, live);
  state_file.write([&](std::ostream& out) { write_state(out, study, live); });
  output.publish(&state_file);

  print_plan(study, fan, plan);
  print_set_points(study, fan, plan);
  output.print_location();
  return exit_for(plan.outcome.status);
}

}  // namespace

Exit step_command(const Arguments& arguments) {
  if (arguments.at.empty() || arguments.state.empty()) {
    throw InputError("--at and --state must not be empty");
  }
  Output output(arguments);
  Job job(arguments, Purpose::solve);
  output.spare(job.input_files());
  const Time now = job.loaded.first;
  const TimeZone& zone = job.study.time.zone;

  results::StagedFile state_file(arguments.state);  // other callers wait from here on
  defer_interrupts();
  std::vector<std::string> changes;
  LiveState live = read_state(arguments.state, job.study, now, changes);
  if (live.last && now < live.last->time) {
    throw InputError(fmt::format("{}: {} lies before the last step, {}; the next instant is {}",
                                 arguments.state, zone.iso(now), zone.iso(live.last->time),
                                 zone.iso(live.last->time + stage_length)));
  }
  if (live.last && now == live.last->time) return repeat(arguments, job, output, *live.last);

  if (const auto skipped = skip_to(live, job.study, now)) changes.push_back(*skipped);
  for (const std::string& value : arguments.measured) {
    set_measured(live.state, job.study.grid, value);
  }
  job.warn(changes);
  return advance(job, output, live, state_file);
}

}  // namespace railwatt::cli
