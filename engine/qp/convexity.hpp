#pragma once

#include <span>

#include "linalg/sparse.hpp"

namespace railwatt::qp {

/// Whether the symmetric matrix with `values` in the pattern `upper` is positive semidefinite, or
/// may have been before its entries were rounded to six digits, as they are in many files.
[[nodiscard]] bool is_semidefinite(const linalg::SparseMatrix& upper,
                                   std::span<const double> values);

}  // namespace railwatt::qp
