#include "cli/briefing.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/job.hpp"
#include "io/results/wording.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

using results::counted;

void print_contents(const Case& study, const std::string& remark) {
  print_heading(study, study.time.start, study.time.steps, remark);
  std::vector<Row> rows;
  for_each_kind(study.grid, [&]<class Kind>(const std::vector<Kind>& items) {
    if (items.empty()) return;
    rows.push_back({fmt::format("[[{}]]", Kind::kind), std::to_string(items.size())});
  });
  print_table(rows, "<>");
}

void check_for_run(const Arguments& arguments) {
  Job job(arguments, Purpose::run);
  const Timeline& time = job.study.time;
  Forecaster forecaster(job.study);
  const int scenarios = forecaster.issue(job.loaded.first).scenarios();
  forecaster.issue(job.loaded.last);  // where the data end early, this horizon is cut
  job.warn(forecaster.warnings());
  print_contents(job.study,
                 fmt::format("{}, {} ahead, {}", counted(time.steps, "step"),
                             counted(time.horizon, "stage"), counted(scenarios, "scenario")));
  print("\nNo faults found.");
}

/// Areas and a timetable alone are no grid to dispatch, but they are a sound case for synth.
bool check_timetable_only(const Arguments& arguments) {
  try {
    const LoadedCase loaded = read_case(arguments.input, {Purpose::synth, "", arguments.overrides});
    std::size_t items = 0;
    for_each_item(loaded.study.grid, [&](const Item&) { ++items; });
    if (items > loaded.study.grid.areas.size()) return false;
    print_warnings(loaded.warnings);
    print_contents(loaded.study, "a timetable without lines or assets");
    print("\nNo faults found for synth. The other commands need a connected grid.");
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

Exit check_command(const Arguments& arguments) {
  try {
    check_for_run(arguments);
  } catch (const InputError&) {
    if (!check_timetable_only(arguments)) throw;
  }
  return Exit::done;
}

}  // namespace railwatt::cli
