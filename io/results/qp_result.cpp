#include "io/results/qp_result.hpp"

#include "io/csv/csv_writer.hpp"
#include "io/results/json.hpp"

namespace railwatt::results {
namespace {

Writer values_of(const qp::Names& names, const qp::Point& point) {
  return [&](std::ostream& out) {
    CsvWriter csv(out);
    csv.text("name").text("value").end_row();
    for (std::size_t j = 0; j < point.x.size(); ++j)
      csv.text(names.variables[j]).number(point.x[j]).end_row();
  };
}

Writer multipliers_of(const qp::Names& names, const qp::Point& point) {
  return [&](std::ostream& out) {
    CsvWriter csv(out);
    csv.text("kind").text("name").text("value").end_row();
    for (std::size_t i = 0; i < point.y.size(); ++i)
      csv.text("row").text(names.rows[i]).number(point.y[i]).end_row();
    for (std::size_t j = 0; j < point.z.size(); ++j)
      csv.text("variable").text(names.variables[j]).number(point.z[j]).end_row();
  };
}

}  // namespace

double objective_of(const QpsFile& file, const qp::Solution& solution) {
  return file.maximises ? 0 - solution.objective : solution.objective;  // never minus zero
}

void write_qp_result(ResultFolder& folder, const QpsFile& file, const qp::Solution& solution) {
  if (solution.status == qp::Status::infeasible) {
    folder.write("certificate.csv", multipliers_of(file.names, solution));
  } else if (solution.status == qp::Status::unbounded) {
    folder.write("certificate.csv", values_of(file.names, solution));
  } else {
    folder.write("solution.csv", values_of(file.names, solution));
    folder.write("multipliers.csv", multipliers_of(file.names, solution));
  }
  write_summary(folder, "result.json",
                {{"format", result_format},
                 {"status", name(solution.status)},
                 {"objective", objective_of(file, solution)},  // null if infinite
                 {"variables", file.names.variables.size()},
                 {"rows", file.names.rows.size()},
                 {"primal_residual", solution.primal_residual},
                 {"dual_residual", solution.dual_residual},
                 {"gap", solution.gap},
                 {"iterations", solution.iterations},
                 {"newton_steps", solution.newton_steps},
                 {"factorisations", solution.factorisations},
                 {"polished", solution.polished},
                 {"solve_seconds", solution.solve_seconds},
                 {"warnings", file.warnings}});
}

}  // namespace railwatt::results
