#pragma once

#include <string>
#include <vector>

#include "model/scenarios/forecaster.hpp"
#include "model/solve/options.hpp"
#include "model/solve/plan.hpp"

namespace railwatt::cli {

class Cluster;

enum class Exit {
  done = 0,
  failed = 1,
  bad_input = 2,    ///< nothing was written
  not_optimal = 3,  ///< results were written, but a step is not optimal or lacks a measurement
};

[[nodiscard]] constexpr Exit exit_for(Status status) {
  return status == Status::optimal ? Exit::done : Exit::not_optimal;
}

/// What the command line gave. Each command reads the part that it offers.
struct Arguments {
  std::string input;  ///< CASE, or the FILE of `qp` and `import`
  std::string out;
  std::string at;
  std::string state;
  std::string trace;
  std::vector<std::string> folders;
  std::vector<std::string> overrides;
  std::vector<std::string> measured;
  bool redo = false;
  bool admittance = false;
  SolverOptions solver;  ///< its settings are valid
  Foresight foresight = Foresight::scenarios;
  Cluster* cluster = nullptr;  ///< the processes that `solve` and `run` share their areas with
};

/// A command throws InputError for bad input, and any other exception for any other failure.
using Command = Exit (*)(const Arguments&);

Exit init_command(const Arguments& arguments);
Exit import_command(const Arguments& arguments);
Exit check_command(const Arguments& arguments);
Exit run_command(const Arguments& arguments);
Exit solve_command(const Arguments& arguments);
Exit step_command(const Arguments& arguments);
Exit synth_command(const Arguments& arguments);
Exit schedule_command(const Arguments& arguments);
Exit compare_command(const Arguments& arguments);
Exit export_command(const Arguments& arguments);
Exit qp_command(const Arguments& arguments);

}  // namespace railwatt::cli
