#include "engine/admm/projection.hpp"

#include <algorithm>

namespace railwatt::engine {
namespace {

/// Eliminating a column joins all its rows in the factor; beyond this many, keeping it is cheaper.
constexpr int most_sparse_entries = 8;

std::vector<bool> dense_columns(const Block& block) {
  std::vector<bool> dense(block.a.columns);
  for (int j = 0; j < block.a.columns; ++j) {
    const int entries = block.a.starts[j + 1] - block.a.starts[j];
    dense[j] = (block.columns[j].may_be_dense && entries > most_sparse_entries) ||
               block.p.starts[j + 1] > block.p.starts[j];
  }
  for (const int row : block.p.indices) dense[row] = true;
  return dense;
}

}  // namespace

/// Calls add(row, column, value) for each term of the system's upper triangle, in a fixed order.
template <class Add>
void Projection::for_each_term(const Block& block, std::span<const double> rho, double overall_rho,
                               const Add& add) const {
  const linalg::SparseMatrix& a = block.a;
  const linalg::SparseMatrix& p = block.p;
  for (int i = 0; i < a.rows; ++i) add(i, i, 0.0);
  for (int j = 0; j < a.columns; ++j) {
    if (!is_dense(j)) {
      const double inverse = 1 / rho[j];
      for (int k = a.starts[j]; k < a.starts[j + 1]; ++k) {
        for (int l = a.starts[j]; l <= k; ++l) {
          add(a.indices[l], a.indices[k], a.values[l] * a.values[k] * inverse);
        }
      }
      continue;
    }
    add(unknowns_[j], unknowns_[j], -rho[j]);
    for (int k = a.starts[j]; k < a.starts[j + 1]; ++k) {
      add(a.indices[k], unknowns_[j], -a.values[k]);
    }
    for (int k = p.starts[j]; k < p.starts[j + 1]; ++k) {
      add(unknowns_[p.indices[k]], unknowns_[j], -p.values[k] / overall_rho);
    }
  }
}

Projection::Projection(const Block& block) : unknowns_(block.a.columns, -1), size_(block.a.rows) {
  const std::vector<bool> dense = dense_columns(block);
  for (int j = 0; j < block.a.columns; ++j) {
    if (dense[j]) unknowns_[j] = size_++;
  }
  const std::vector ones(block.a.columns, 1.0);
  std::size_t count = 0;
  for_each_term(block, ones, 1, [&](int, int, double) { ++count; });
  std::vector<linalg::Triplet> terms;
  terms.reserve(count);
  for_each_term(block, ones, 1,
                [&](int row, int column, double) { terms.push_back({row, column}); });
  const linalg::SparseMatrix pattern = linalg::compress(size_, size_, terms, &places_);
  factor_ = linalg::Ldl(pattern);
  values_ = factorised_values_ = pattern.values;
}

Factor Projection::update(const Block& block, std::span<const double> rho, double overall_rho) {
  std::ranges::fill(values_, 0.0);
  const int* place = places_.data();
  for_each_term(block, rho, overall_rho,
                [&](int, int, double value) { values_[*place++] += value; });
  if (values_ == factorised_values_) return Factor::kept;
  std::swap(values_, factorised_values_);
  if (factor_.factorise(factorised_values_)) return Factor::renewed;
  std::ranges::fill(factorised_values_, 0.0);
  return Factor::singular;
}

}  // namespace railwatt::engine
