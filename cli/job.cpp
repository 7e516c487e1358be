#include "cli/job.hpp"

#include <algorithm>

#include "cli/console.hpp"

namespace railwatt::cli {

Job::Job(const Arguments& arguments, Purpose purpose)
    : loaded(read_case(arguments.input, {purpose, arguments.at, arguments.overrides})),
      origin{.study = study,
             .method = arguments.solver.method,
             .foresight = arguments.foresight,
             .overrides = arguments.overrides} {
  warn(loaded.warnings);
}

void Job::warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (std::ranges::count(origin.warnings, warning) > 0) continue;
    print_warnings({&warning, 1});
    origin.warnings.push_back(warning);
  }
}

}  // namespace railwatt::cli
