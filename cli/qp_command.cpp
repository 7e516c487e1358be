#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <span>
#include <stdexcept>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/output.hpp"
#include "engine/qp/budget.hpp"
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

/// The time limit and the time taken include the set-up.
qp::Solution solve_file(const std::string& path, QpsFile& file, engine::Settings settings) {
  const qp::Budget with_set_up(settings);
  qp::Solver solver = set_up(path, file, settings);
  if (solver.problem().p.values != file.problem.p.values) {
    file.warnings.push_back(
        path +
        ": entries of P that are rounding noise and would make it indefinite are taken as zero");
    print_warnings(std::span(file.warnings).last(1));
  }
  settings.time_limit_s =
      std::max(settings.time_limit_s - with_set_up.seconds(), std::numeric_limits<double>::min());
  solver.update_settings(settings);
  qp::Solution solution = solver.solve();
  solution.solve_seconds = with_set_up.seconds();
  return solution;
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
  QpsFile file = read_qps(arguments.input);
  output.spare({arguments.input});
  print_warnings(file.warnings);
  const qp::Solution solution = solve_file(arguments.input, file, output.solver_options().settings);

  results::write_qp_result(output.folder(), file, solution);
  output.publish();

  using results::counted;
  print(fmt::format("{}: {}, {}", arguments.input, counted(file.problem.variables(), "variable"),
                    counted(file.problem.rows(), "row")));
  print(verdict(file, solution));
  print(fmt::format("{} in {:.3f} s", counted(solution.iterations, "iteration"),
                    solution.solve_seconds));
  output.print_location();
  return solution.status == qp::Status::optimal ? Exit::done : Exit::not_optimal;
}

}  // namespace railwatt::cli
