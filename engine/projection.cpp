#include "engine/projection.hpp"

#include <algorithm>

namespace railwatt::engine {
namespace {

/// Eliminating a column joins all its rows in the factor; beyond this many, keeping it is cheaper.
constexpr int most_light_entries = 8;

std::vector<bool> heavy_columns(const Block& block) {
  std::vector<bool> heavy(block.a.columns);
  for (int j = 0; j < block.a.columns; ++j) {
    heavy[j] = block.a.starts[j + 1] - block.a.starts[j] > most_light_entries ||
               block.p.starts[j + 1] > block.p.starts[j];
  }
  for (const int row : block.p.indices) heavy[row] = true;
  return heavy;
}

}  // namespace

/// Calls add(row, column, value) for each term of the system's upper triangle, in a fixed order.
template <class Add>
void Projection::for_each_term(const Block& block, std::span<const double> weights,
                               const Add& add) const {
  const linalg::SparseMatrix& a = block.a;
  const linalg::SparseMatrix& p = block.p;
  for (int i = 0; i < a.rows; ++i) add(i, i, 0.0);
  for (int j = 0; j < a.columns; ++j) {
    const double inverse = 1 / weights[j];
    if (!is_heavy(j)) {
      for (int k = a.starts[j]; k < a.starts[j + 1]; ++k) {
        for (int l = a.starts[j]; l <= k; ++l) {
          add(a.indices[l], a.indices[k], a.values[l] * a.values[k] * inverse);
        }
      }
      continue;
    }
    add(unknowns_[j], unknowns_[j], -inverse);
    for (int k = a.starts[j]; k < a.starts[j + 1]; ++k) {
      add(a.indices[k], unknowns_[j], -a.values[k] * inverse);
    }
    for (int k = p.starts[j]; k < p.starts[j + 1]; ++k) {
      add(unknowns_[p.indices[k]], unknowns_[j], -p.values[k] * inverse / weights[p.indices[k]]);
    }
  }
}

Projection::Projection(const Block& block) : unknowns_(block.a.columns, -1) {
  const linalg::SparseMatrix& a = block.a;
  const std::vector<bool> heavy = heavy_columns(block);
  e_.rows = a.rows;
  e_.columns = a.columns;
  for (int j = 0; j < a.columns; ++j) {
    if (heavy[j]) {
      e_.indices.push_back(unknowns_[j] = e_.rows++);
    } else {
      e_.indices.insert(e_.indices.end(), a.indices.begin() + a.starts[j],
                        a.indices.begin() + a.starts[j + 1]);
    }
    e_.starts.push_back(static_cast<int>(e_.indices.size()));
  }
  e_.values.assign(e_.indices.size(), -1.0);

  std::vector<linalg::Triplet> terms;
  for_each_term(block, std::vector(a.columns, 1.0),
                [&](int row, int column, double) { terms.push_back({row, column}); });
  const linalg::SparseMatrix pattern = linalg::compress(e_.rows, e_.rows, terms, &places_);
  factor_ = linalg::Ldl(pattern);
  values_ = factorised_values_ = pattern.values;
}

Factor Projection::update(const Block& block, std::span<const double> weights) {
  const linalg::SparseMatrix& a = block.a;
  for (int j = 0; j < a.columns; ++j) {
    if (is_heavy(j)) continue;
    std::copy(a.values.begin() + a.starts[j], a.values.begin() + a.starts[j + 1],
              e_.values.begin() + e_.starts[j]);
  }
  std::ranges::fill(values_, 0.0);
  const int* place = places_.data();
  for_each_term(block, weights, [&](int, int, double value) { values_[*place++] += value; });
  if (values_ == factorised_values_) return Factor::kept;
  std::swap(values_, factorised_values_);
  if (factor_.factorise(factorised_values_)) return Factor::renewed;
  std::ranges::fill(factorised_values_, 0.0);
  return Factor::singular;
}

}  // namespace railwatt::engine
