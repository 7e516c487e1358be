#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/job.hpp"
#include "cli/summary.hpp"
#include "io/results/messages.hpp"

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

/// The first instant whose horizon the data do not cover, or else the last one.
Time first_short_horizon(const Job& job) {
  const forecast::Horizon horizon(job.study, /*perfect=*/false, BadData::refuse);
  Time now = job.loaded.first;
  while (now < job.loaded.last && horizon.reach(now).stages == job.study.time.horizon)
    now += stage_length;
  return now;
}

void check_for_run(Job& job) {
  const Timeline& time = job.study.time;
  Forecaster forecaster(job.study);
  const int scenarios = forecaster.issue(job.loaded.first).scenarios();
  forecaster.issue(first_short_horizon(job));  // for the warning that a run would give
  job.warn(forecaster.warnings());
  print_contents(job.study,
                 fmt::format("{}, {} ahead, {}", counted(time.steps, "step"),
                             counted(time.horizon, "stage"), counted(scenarios, "scenario")));
  print("\nNo faults found.");
}

}  // namespace

Exit check_command(const Arguments& arguments) {
  Job job(arguments, Purpose::check);
  if (job.loaded.purpose == Purpose::run) {
    check_for_run(job);
  } else {
    print_contents(job.study, "a timetable without lines or assets");
    print("\nNo faults found for synth. The other commands need assets to dispatch.");
  }
  return Exit::done;
}

}  // namespace railwatt::cli
