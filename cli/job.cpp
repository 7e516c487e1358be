#include "cli/job.hpp"

#include <algorithm>
#include <set>

#include "cli/console.hpp"

namespace railwatt::cli {

Job::Job(const Arguments& arguments, Purpose purpose)
    : loaded(read_case(arguments.input, {purpose, arguments.at, arguments.overrides})),
      origin{.study = study,
             .method = arguments.solver.method,
             .foresight = arguments.foresight,
             .overrides = arguments.overrides},
      path_(arguments.input) {
  warn(loaded.warnings);
}

void Job::warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (std::ranges::count(origin.warnings, warning) > 0) continue;
    print_warnings({&warning, 1});
    origin.warnings.push_back(warning);
  }
}

std::vector<std::filesystem::path> Job::input_files() const {
  std::set<std::string> files{std::filesystem::is_directory(path_) ? path_ / "case.toml" : path_};
  for (const Input& input : study.grid.inputs) {
    if (input.series.samples) files.insert(input.series.samples->file);
    if (input.forecast && input.forecast->samples) files.insert(input.forecast->samples->file);
  }
  if (study.scenarios.table) files.insert(study.scenarios.table->file);
  return {files.begin(), files.end()};
}

}  // namespace railwatt::cli
