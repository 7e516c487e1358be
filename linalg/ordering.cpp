#include "linalg/ordering.hpp"

#include <cholmod.h>

#include <limits>
#include <new>
#include <stdexcept>
#include <string>

namespace railwatt::linalg {
namespace {

cholmod_sparse upper_view(const SparseMatrix& upper) {
  cholmod_sparse view{};
  view.nrow = upper.rows;
  view.ncol = upper.columns;
  view.nzmax = upper.indices.size();
  view.p = const_cast<int*>(upper.starts.data());
  view.i = const_cast<int*>(upper.indices.data());
  view.x = const_cast<double*>(upper.values.data());
  view.stype = 1;
  view.itype = CHOLMOD_INT;
  view.xtype = CHOLMOD_REAL;
  view.dtype = CHOLMOD_DOUBLE;
  view.sorted = view.packed = 1;
  return view;
}

/// A negative status of CHOLMOD is an error; a positive one is a warning.
void throw_on_error(int status) {
  if (status >= CHOLMOD_OK) return;
  if (status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status == CHOLMOD_TOO_LARGE)
    throw std::length_error("the problem is too large: its factor has over 2^31 entries");
  if (status == CHOLMOD_INVALID) throw std::logic_error("CHOLMOD refuses the matrix as invalid");
  if (status == CHOLMOD_NOT_INSTALLED)
    throw std::runtime_error("CHOLMOD was built without the AMD ordering");
  throw std::runtime_error("CHOLMOD failed with status " + std::to_string(status));
}

struct Cholmod {
  cholmod_common common{};
  cholmod_factor* factor = nullptr;

  Cholmod() {
    cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SIMPLICIAL;  // only the order and the counts are wanted
    common.nmethods = 1;  // AMD alone, because METIS draws from a global random state
    common.method[0].ordering = CHOLMOD_AMD;
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;
  ~Cholmod() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }
};

}  // namespace

Ordering fill_reducing_order(const SparseMatrix& upper) {
  if (upper.columns == 0) return {};
  Cholmod cholmod;
  cholmod_sparse view = upper_view(upper);
  cholmod.factor = cholmod_analyze(&view, &cholmod.common);
  throw_on_error(cholmod.common.status);
  if (cholmod.common.lnz > std::numeric_limits<int>::max()) throw_on_error(CHOLMOD_TOO_LARGE);
  const auto* indices = static_cast<const int*>(cholmod.factor->Perm);
  const auto* counts = static_cast<const int*>(cholmod.factor->ColCount);
  return {{indices, indices + upper.columns}, {counts, counts + upper.columns}};
}

}  // namespace railwatt::linalg
