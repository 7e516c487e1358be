#include <fmt/core.h>

#include <stdexcept>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/output.hpp"
#include "engine/admm/admm_solver.hpp"
#include "engine/qp/solver.hpp"
#include "io/results/messages.hpp"
#include "io/results/qp_result.hpp"
#include "model/error.hpp"

namespace railwatt::cli {
namespace {

/// The reader has checked all but convexity.
qp::Solver set_up(const std::string& path, const QpsFile& file, const engine::Settings& settings) {
  try {
    return qp::Solver(file.problem, settings);
  } catch (const std::invalid_argument& fault) {
    throw InputError(fmt::format("{}: {}{}", path, fault.what(),
                                 file.maximises ? "; a maximised objective must be concave" : ""));
  }
}

std::string verdict(const QpsFile& file, const qp::Solution& solution) {
  if (solution.status == qp::Status::infeasible)
    return "infeasible: no point meets the constraints";
  if (solution.status == qp::Status::unbounded)
    return "unbounded: the objective improves without end";
  return fmt::format(
      "{}: objective {:.10g}\nPrimal residual {:.1e}, dual residual {:.1e}, gap {:.1e}",
      name(solution.status), results::objective_of(file, solution), solution.primal_residual,
      solution.dual_residual, solution.gap);
}

}  // namespace

Exit qp_command(const Arguments& arguments) {
  Output output(arguments);
  const QpsFile file = read_qps(arguments.input);
  output.spare({arguments.input});
  print_warnings(file.warnings);
  const engine::SolveStats with_set_up;
  qp::Solution solution = set_up(arguments.input, file, output.solver_options().settings).solve();
  solution.solve_seconds = with_set_up.seconds();

  results::write_qp_result(output.folder(), file, solution);
  output.publish();

  using results::counted;
  print(fmt::format("{}: {}, {}", arguments.input, counted(file.problem.variables(), "variable"),
                    counted(file.problem.rows(), "row")));
  print(verdict(file, solution));
  print(fmt::format("{} and {} in {:.3f} s", counted(solution.iterations, "iteration"),
                    counted(solution.newton_steps, "Newton step"), solution.solve_seconds));
  output.print_location();
  return solution.status == qp::Status::optimal ? Exit::done : Exit::not_optimal;
}

}  // namespace railwatt::cli
