#include "linalg/cholmod_factor.hpp"

#include <cholmod.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <new>
#include <stdexcept>
#include <string>

namespace railwatt::linalg {
namespace {

constexpr double multiplications_between_polls = 5e7;

cholmod_sparse upper_view(const SparseMatrix& upper) {
  cholmod_sparse view{};
  view.nrow = view.ncol = upper.columns;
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

/// A negative status of CHOLMOD is an error; a positive one is a warning, such as a zero pivot.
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

/// Each column begins with its pivot. As a local function this is inlined in the loops of a solve.
inline CholmodFactor::Column column_of(const cholmod_factor& l, int j) {
  const int start = static_cast<const int*>(l.p)[j];
  const std::size_t below = static_cast<const int*>(l.nz)[j] - 1;
  const double* values = static_cast<const double*>(l.x) + start;
  return {*values, {static_cast<const int*>(l.i) + start + 1, below}, {values + 1, below}};
}

}  // namespace

struct CholmodFactor::Library {
  cholmod_common common{};
  cholmod_factor* factor = nullptr;

  Library() {
    cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SIMPLICIAL;  // the supernodal factor is LL', for definite K only
    common.final_ll = 0;
    common.grow2 = 0;     // the pattern never grows
    common.nmethods = 1;  // AMD alone, because METIS draws from a global random state
    common.method[0].ordering = CHOLMOD_AMD;
  }
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;
  ~Library() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }
};

CholmodFactor::CholmodFactor(const SparseMatrix& upper)
    : library_(std::make_unique<Library>()), work_(upper.columns) {
  cholmod_sparse view = upper_view(upper);
  view.nrow = upper.rows;
  library_->factor = cholmod_analyze(&view, &library_->common);
  throw_on_error(library_->common.status);
  const double entries = library_->common.lnz;
  if (entries > std::numeric_limits<int>::max()) throw_on_error(CHOLMOD_TOO_LARGE);
  // A row of the factor costs at most one multiplication for each entry of L.
  rows_between_polls_ = static_cast<int>(std::ceil(multiplications_between_polls / (1 + entries)));

  std::vector<int> position(upper.columns);
  for (int k = 0; k < upper.columns; ++k) position[order()[k]] = k;
  std::vector<Triplet> entries_of_k;
  entries_of_k.reserve(upper.indices.size());
  for (int j = 0; j < upper.columns; ++j) {
    for (int k = upper.starts[j]; k < upper.starts[j + 1]; ++k) {
      const auto [row, column] = std::minmax(position[upper.indices[k]], position[j]);
      entries_of_k.push_back({row, column});
    }
  }
  permuted_ = compress(upper.columns, upper.columns, entries_of_k, &places_);
}

CholmodFactor::~CholmodFactor() = default;

/// cholmod_factorize permutes its input into fresh memory at every call, and cannot be stopped.
/// cholmod_rowfac on the permuted matrix does the same arithmetic, some rows at a time.
bool CholmodFactor::factorise(std::span<const double> values, const std::function<bool()>& stop) {
  for (std::size_t k = 0; k < values.size(); ++k) permuted_.values[places_[k]] = values[k];
  cholmod_sparse view = upper_view(permuted_);
  std::array<double, 2> no_shift{};
  cholmod_factor& l = *library_->factor;
  if (l.nz != nullptr) {  // CHOLMOD forgets the last factor only when asked for all rows at once
    std::fill_n(static_cast<int*>(l.nz), l.n, 1);
    l.minor = l.n;
  }
  for (int first = 0, end = 0; first < permuted_.columns; first = end) {
    if (first > 0 && stop && stop()) return false;
    end = first + std::min(rows_between_polls_, permuted_.columns - first);
    cholmod_rowfac(&view, nullptr, no_shift.data(), first, end, &l, &library_->common);
    throw_on_error(library_->common.status);
    for (int j = first; j < end; ++j) {
      if (!std::isnormal(column_of(l, j).pivot)) return false;
    }
  }
  return true;
}

void CholmodFactor::solve(std::span<double> x) {
  const int size = permuted_.columns;
  const cholmod_factor& l = *library_->factor;
  const std::span<const int> index = order();
  for (int j = 0; j < size; ++j) work_[j] = x[index[j]];
  for (int j = 0; j < size; ++j) {
    const auto [pivot, rows, values] = column_of(l, j);
    const double known = work_[j];
    for (std::size_t k = 0; k < rows.size(); ++k) work_[rows[k]] -= values[k] * known;
    work_[j] = known / pivot;
  }
  for (int j = size - 1; j >= 0; --j) {
    const auto [pivot, rows, values] = column_of(l, j);
    double sum = work_[j];
    for (std::size_t k = rows.size(); k-- > 0;) sum -= values[k] * work_[rows[k]];
    x[index[j]] = work_[j] = sum;
  }
}

int CholmodFactor::negative_pivots() const {
  int count = 0;
  for (int j = 0; j < permuted_.columns; ++j)
    count += column_of(*library_->factor, j).pivot < 0 ? 1 : 0;
  return count;
}

std::span<const int> CholmodFactor::order() const {
  return {static_cast<const int*>(library_->factor->Perm), library_->factor->n};
}

CholmodFactor::Column CholmodFactor::column(int j) const {
  return column_of(*library_->factor, j);
}

}  // namespace railwatt::linalg
