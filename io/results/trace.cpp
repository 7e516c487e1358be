#include "io/results/trace.hpp"

#include <ostream>

#include "io/csv/csv_writer.hpp"

namespace railwatt::results {

void Trace::write_csv(std::ostream& out) const {
  out << "step,iteration,primal_residual,dual_residual,objective,weight,restarted\n";
  CsvWriter csv(out);
  for (const auto& [step, row] : rows_) {
    csv.integer(step).integer(row.iteration);
    csv.number(row.primal_residual).number(row.dual_residual).number(row.objective);
    csv.number(row.rho).integer(row.restarted ? 1 : 0).end_row();
  }
}

}  // namespace railwatt::results
