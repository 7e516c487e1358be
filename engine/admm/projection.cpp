#include "engine/admm/projection.hpp"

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
    if (!is_dense(j)) {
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

Projection::Projection(const Block& block, int width)
    : unknowns_(block.a.columns, -1), size_(block.a.rows) {
  const linalg::SparseMatrix& a = block.a;
  const std::vector<bool> heavy = heavy_columns(block);
  for (int j = 0; j < a.columns; ++j) {
    if (heavy[j]) unknowns_[j] = size_++;
  }
  list_entries(a, width);

  std::vector<linalg::Triplet> terms;
  for_each_term(block, std::vector(a.columns, 1.0),
                [&](int row, int column, double) { terms.push_back({row, column}); });
  const linalg::SparseMatrix pattern = linalg::compress(size_, size_, terms, &places_);
  factor_ = linalg::Ldl(pattern, width);
  values_ = factorised_values_ = pattern.values;
}

/// Columns are short, so E is one flat list like the factor's. It takes the first entry of each of
/// a few columns, then the second of each, so that no entry of G waits for the one before it.
void Projection::list_entries(const linalg::SparseMatrix& a, int width) {
  constexpr int interleaved = 16;
  sources_.reserve(a.nonzeros() + size_ - a.rows);
  for (int first = 0; first < a.columns; first += interleaved) {
    for (int k = 0; k < most_light_entries; ++k) {
      for (int j = first; j < std::min(first + interleaved, a.columns); ++j) {
        const int entries = is_dense(j) ? 1 : a.starts[j + 1] - a.starts[j];
        if (k < entries) sources_.push_back({j, is_dense(j) ? -1 : a.starts[j] + k});
      }
    }
  }
  minus_e_.reserve(sources_.size());
  g_.reserve(sources_.size());
  for (const auto [j, entry] : sources_) {
    const int row = entry < 0 ? unknowns_[j] : a.indices[entry];
    minus_e_.push_back({width * row, width * j});
    g_.push_back({width * j, width * row});
  }
}

Factor Projection::update(const Block& block, std::span<const double> weights) {
  for (std::size_t k = 0; k < sources_.size(); ++k) {
    const auto [j, entry] = sources_[k];
    minus_e_[k].value = entry < 0 ? -1 : -block.a.values[entry];
    g_[k].value = 2 * (entry < 0 ? -1 : block.a.values[entry]) / weights[j];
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
