#pragma once

#include <optional>

#include "engine/qp/search.hpp"

namespace railwatt::qp {

/// Tries to prove an equilibrated problem infeasible or unbounded. The result has only its status
/// and the vectors of its certificate.
[[nodiscard]] std::optional<Solution> diagnose(const Problem& problem, const Attempt& attempt,
                                               Budget& budget);

}  // namespace railwatt::qp
