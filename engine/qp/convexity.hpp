#pragma once

#include "engine/qp/budget.hpp"
#include "engine/qp/problem.hpp"

namespace railwatt::qp {

/// Zeroes the entries of P that no semidefinite matrix can have, such as a negative diagonal, if
/// they are as small as the rounding errors of its largest entry.
void drop_rounding_noise(Problem& problem);

/// Throws std::invalid_argument unless P is positive semidefinite, or may have been before its
/// entries were rounded to six digits, as they are in many files. False if the budget expired
/// first.
[[nodiscard]] bool confirm_convexity(const Problem& problem, Budget& budget);

}  // namespace railwatt::qp
