#pragma once

#include "model/formulation/program.hpp"

namespace railwatt {

struct ExportedProgram : Program {
  bool is_settled = true;  ///< false if a limit stopped the search for its losses and N-1 rows
};

/// The problem of one instant as a plain QP. Where losses are supplied or security is enforced, the
/// instant is solved first, and the QP holds the losses and the rows that the solve has found.
[[nodiscard]] ExportedProgram exported_program(const StepData& step);

}  // namespace railwatt
