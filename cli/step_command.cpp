#include <fmt/core.h>

#include <filesystem>

#include "cli/commands.hpp"
#include "cli/interrupts.hpp"
#include "cli/live/last_step.hpp"
#include "cli/live/live_instant.hpp"
#include "cli/summary.hpp"
#include "io/results/figures.hpp"
#include "io/state/state_file.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

/// With the instant that --redo stands for where --at is left out.
Arguments with_instant(Arguments arguments) {
  if (arguments.state.empty()) throw InputError("--state must not be empty");
  if (arguments.redo && !std::filesystem::exists(arguments.state))
    throw InputError(
        fmt::format("{}: no such file, so there is no step to --redo", arguments.state));
  if (arguments.redo && arguments.at.empty()) arguments.at = read_last_instant(arguments.state);
  if (arguments.at.empty()) throw InputError("--at is required: give now, or a time");
  return arguments;
}

Exit take_step(const Arguments& arguments, Job& job, Output& output, LiveState live,
               results::StagedFile& state_file) {
  live.undo.reset();
  const auto before = live.last ? std::make_shared<const LiveState>(live) : nullptr;
  LiveInstant instant(job, output);
  const Fan& fan = instant.fan();
  const Plan plan = instant.decide(live, arguments.measured);

  LastStep& last = live.last.emplace(LastStep{fan.now, plan.outcome.status});
  last.dispatch_csv = instant.dispatch_csv(plan);
  output.folder().write("dispatch.csv", last.dispatch_csv);
  instant.write_look_ahead(plan);
  last.result_json = results::write_result_json(output.folder(), job.origin, fan, plan, live.kpis,
                                                live.skipped_steps);
  live.undo = Undo{before, instant.fingerprint(), arguments.measured, job.origin.warnings,
                   plan.outcome.solve_seconds};
  state_file.write([&](std::ostream& out) { write_state(out, job.study, live); });
  output.publish(&state_file);

  print_plan(job.study, fan, plan);
  print_set_points(job.study, fan, plan);
  output.print_location();
  return instant.exit_code(plan.outcome.status);
}

}  // namespace

Exit step_command(const Arguments& given) {
  const Arguments arguments = with_instant(given);
  Output output(arguments);
  Job job(arguments, Purpose::step);
  output.spare(job.input_files());
  const Time now = job.loaded.first;
  const TimeZone& zone = job.study.time.zone;

  results::StagedFile state_file(arguments.state);  // other callers wait from here on
  defer_interrupts();
  std::vector<std::string> changes;
  LiveState live = read_state(arguments.state, job.study, now, changes);
  if (arguments.redo && live.last) live = undo_last_step(arguments, job, live);
  if (live.last && now < live.last->time) {
    throw InputError(fmt::format(
        "{}: {} lies before the last step, {}; the next instant is {}, or --redo takes that step "
        "back",
        arguments.state, zone.iso(now), zone.iso(live.last->time),
        zone.iso(live.last->time + stage_length)));
  }
  if (live.last && now == live.last->time) return repeat_last_step(arguments, job, output, live);
  job.warn(changes);
  return take_step(arguments, job, output, std::move(live), state_file);
}

}  // namespace railwatt::cli
