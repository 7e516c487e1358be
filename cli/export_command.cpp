#include <fmt/core.h>

#include <filesystem>
#include <ostream>
#include <string>
#include <system_error>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interrupts.hpp"
#include "cli/job.hpp"
#include "io/files/gzip.hpp"
#include "io/files/staged_file.hpp"
#include "io/qps/writer.hpp"
#include "io/results/messages.hpp"
#include "io/state/live_state.hpp"
#include "model/error.hpp"
#include "model/solve/exported_program.hpp"

namespace railwatt::cli {
namespace {

void require_no_input(const std::string& out, const Job& job) {
  for (const std::filesystem::path& input : job.input_files()) {
    std::error_code absent;
    if (std::filesystem::equivalent(input, out, absent))
      throw InputError(fmt::format("--out {}: that would replace an input", out));
  }
}

}  // namespace

Exit export_command(const Arguments& arguments) {
  results::require_writable_file(arguments.out);
  Job job(arguments, Purpose::solve);
  require_no_input(arguments.out, job);
  Forecaster forecaster(job.study);
  const Fan& fan = forecaster.issue(job.loaded.first);
  job.warn(forecaster.warnings());
  const ExportedProgram program =
      exported_program({job.study.grid, fan, initial_state_at(job.study, fan.now)});
  if (!program.is_settled)
    job.warn({"the solver stopped early, so the file may lack N-1 rows or hold inexact losses"});
  std::string text = qps_text(program.problem, program.names, job.study.time.zone.iso(fan.now));
  if (arguments.out.ends_with(".gz")) text = gzipped(text);

  defer_interrupts();
  results::replace_file(arguments.out, [&](std::ostream& out) { out << text; });
  if (!std::filesystem::is_other(arguments.out)) {  // a pipe gets the problem alone
    print(fmt::format("Written to {}: the problem of {}, with {} and {}", arguments.out,
                      job.study.time.zone.readable(fan.now),
                      results::counted(program.problem.variables(), "variable"),
                      results::counted(program.problem.rows(), "row")));
  }
  return Exit::done;
}

}  // namespace railwatt::cli
