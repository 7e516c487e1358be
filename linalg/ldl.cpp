#include "linalg/ldl.hpp"

#include <cholmod.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <numeric>
#include <ranges>

namespace railwatt::linalg {
namespace {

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

}  // namespace

/// cholmod_factorize permutes its input into fresh memory at every call. Keeping the permuted
/// matrix and calling cholmod_rowfac on it does the same arithmetic without allocating.
struct Ldl::Cholmod {
  cholmod_common common{};
  cholmod_factor* factor = nullptr;
  SparseMatrix permuted;
  std::vector<int> places;  ///< of K's values in `permuted`

  Cholmod() {
    cholmod_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SIMPLICIAL;  // the supernodal factor is LL', for definite K only
    common.final_ll = 0;
    common.grow2 = 0;     // the pattern never grows
    common.nmethods = 1;  // AMD alone, because METIS draws from a global random state
    common.method[0].ordering = CHOLMOD_AMD;
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;
  ~Cholmod() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }

  [[nodiscard]] const int* order() const { return static_cast<const int*>(factor->Perm); }
  [[nodiscard]] const int* starts() const { return static_cast<const int*>(factor->p); }
  [[nodiscard]] const int* counts() const { return static_cast<const int*>(factor->nz); }
  [[nodiscard]] const int* rows() const { return static_cast<const int*>(factor->i); }
  [[nodiscard]] const double* values() const { return static_cast<const double*>(factor->x); }

  void analyse(const SparseMatrix& upper) {
    cholmod_sparse view = upper_view(upper);
    factor = cholmod_analyze(&view, &common);
    if (factor == nullptr) throw std::bad_alloc();

    std::vector<int> position(upper.columns);
    for (int k = 0; k < upper.columns; ++k) position[order()[k]] = k;
    std::vector<Triplet> identity;  // with K's pattern; factorising it lays out L
    identity.reserve(upper.indices.size());
    for (int j = 0; j < upper.columns; ++j) {
      for (int k = upper.starts[j]; k < upper.starts[j + 1]; ++k) {
        const auto [row, column] = std::minmax(position[upper.indices[k]], position[j]);
        identity.push_back({row, column, row == column ? 1.0 : 0.0});
      }
    }
    permuted = compress(upper.columns, upper.columns, identity, &places);
    if (!factorise()) throw std::bad_alloc();
  }

  bool factorise() {
    cholmod_sparse view = upper_view(permuted);
    std::array<double, 2> no_shift{};
    cholmod_rowfac(&view, nullptr, no_shift.data(), 0, factor->n, factor, &common);
    return common.status == CHOLMOD_OK && factor->minor == factor->n;
  }
};

Ldl::Ldl() = default;
Ldl::Ldl(Ldl&&) noexcept = default;
Ldl& Ldl::operator=(Ldl&&) noexcept = default;
Ldl::~Ldl() = default;

Ldl::Ldl(const SparseMatrix& upper, int stride) : stride_(stride), inverse_pivots_(upper.columns) {
  if (upper.columns == 0) return;
  cholmod_ = std::make_unique<Cholmod>();
  cholmod_->analyse(upper);
  schedule_links();
}

/// Columns of L are short, so a loop for each would spend its time on mispredicted branches. The
/// links form one flat list instead, sorted by height in the elimination tree: neighbours in the
/// list then seldom wait for each other's result.
void Ldl::schedule_links() {
  const Cholmod& l = *cholmod_;
  const int size = static_cast<int>(inverse_pivots_.size());
  std::vector<int> height(size);
  for (int j = 0; j < size; ++j) {
    if (l.counts()[j] == 1) continue;
    int& parent = height[l.rows()[l.starts()[j] + 1]];
    parent = std::max(parent, height[j] + 1);
  }
  std::vector<int> columns(size);
  std::iota(columns.begin(), columns.end(), 0);
  std::ranges::stable_sort(columns, {}, [&](int j) { return height[j]; });

  const int count = std::accumulate(l.counts(), l.counts() + size, -size);
  links_.reserve(count);
  link_sources_.reserve(count);
  for (const int j : columns) {
    for (int k = l.starts()[j] + 1; k < l.starts()[j] + l.counts()[j]; ++k) {
      links_.push_back({.row = stride_ * l.order()[l.rows()[k]], .column = stride_ * l.order()[j]});
      link_sources_.push_back(k);
    }
  }
}

bool Ldl::factorise(std::span<const double> values) {
  if (!cholmod_) return true;
  Cholmod& l = *cholmod_;
  for (std::size_t k = 0; k < values.size(); ++k) l.permuted.values[l.places[k]] = values[k];
  if (!l.factorise()) return false;
  for (std::size_t j = 0; j < inverse_pivots_.size(); ++j) {
    const double pivot = l.values()[l.starts()[j]];
    if (!std::isnormal(pivot)) return false;
    inverse_pivots_[l.order()[j]] = 1 / pivot;
  }
  for (std::size_t k = 0; k < links_.size(); ++k) links_[k].value = l.values()[link_sources_[k]];
  return true;
}

void Ldl::solve(std::span<double> x) const {
  for (const Link& link : links_) x[link.row] -= link.value * x[link.column];
  for (std::size_t j = 0; j < inverse_pivots_.size(); ++j) x[j * stride_] *= inverse_pivots_[j];
  for (const Link& link : links_ | std::views::reverse) x[link.column] -= link.value * x[link.row];
}

int Ldl::negative_pivots() const {
  return static_cast<int>(std::ranges::count_if(inverse_pivots_, [](double d) { return d < 0; }));
}

}  // namespace railwatt::linalg
