#include "cli/live/last_step.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/console.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

void require_same_inputs(const Arguments& arguments, const std::string& time, const Undo& undo,
                         const LiveInstant& instant) {
  const bool same_readings =
      arguments.measured.empty() || std::ranges::is_permutation(arguments.measured, undo.measured);
  if (same_readings && instant.fingerprint() == undo.fingerprint) return;
  throw InputError(fmt::format(
      "{}: {} was already dispatched, but {} changed since, so its set-points may no longer hold; "
      "add --redo to decide it again",
      arguments.state, time, same_readings ? "the case or its data have" : "--measured has"));
}

/// The plan and the report are too large for the state, so they are worked out again.
void repeat_look_ahead(Job& job, LiveInstant& instant, const LiveState& live) {
  const Undo& undo = *live.undo;
  LiveState before = before_last_step(live, job.study, live.last->time);
  Plan plan = instant.decide(before, undo.measured);
  if (instant.dispatch_csv(plan) != live.last->dispatch_csv) {
    job.warn(
        {"plan.csv and report.html are left out: a time limit or other solver flags have led "
         "to another plan than the first call's"});
    return;
  }
  plan.outcome.solve_seconds = undo.solve_seconds;
  job.origin.warnings = undo.warnings;
  instant.write_look_ahead(plan);
}

}  // namespace

Exit repeat_last_step(const Arguments& arguments, Job& job, Output& output, const LiveState& live) {
  const LastStep& last = *live.last;
  const std::string time = job.study.time.zone.readable(last.time);
  LiveInstant instant(job, output);
  if (live.undo) require_same_inputs(arguments, time, *live.undo, instant);
  job.warn({fmt::format(
      "{} was already dispatched; these are the same results, and the state is unchanged{}", time,
      live.undo ? "" : "; it is too old to tell whether the inputs have changed")});

  output.folder().write("dispatch.csv", last.dispatch_csv);
  if (live.undo) repeat_look_ahead(job, instant, live);
  output.folder().write("result.json", last.result_json);
  output.publish();
  output.print_location();
  return instant.exit_code(last.status);
}

LiveState undo_last_step(const Arguments& arguments, Job& job, const LiveState& live) {
  const Time now = job.loaded.first;
  const TimeZone& zone = job.study.time.zone;
  const std::string last = zone.readable(live.last->time);
  // A trip just before the quarter-hour must not erase a step that was applied to its end.
  if (now == live.last->time + stage_length) {
    job.warn({fmt::format("--redo has no effect, since the step of {} has run its course", last)});
    return live;
  }
  if (!live.undo) {
    throw InputError(fmt::format("{}: version 0.1 wrote it, and kept no state to --redo {} from",
                                 arguments.state, last));
  }
  LiveState before = before_last_step(live, job.study, now);
  if (before.last && now <= before.last->time) {
    throw InputError(
        fmt::format("{}: --redo takes back only the step of {}; the earliest instant is then {}",
                    arguments.state, last, zone.iso(before.last->time + stage_length)));
  }
  job.warn({fmt::format("the step of {} is taken back", last)});
  if (arguments.measured.empty() && !live.undo->measured.empty()) {
    job.warn({fmt::format("so are its measured values; give them again if they hold: {}",
                          joined(live.undo->measured, " "))});
  }
  return before;
}

}  // namespace railwatt::cli
