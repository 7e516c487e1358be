#include "linalg/sparse.hpp"

#include <numeric>

namespace railwatt::linalg {
namespace {

/// Stable counting sort of `order` by one index of the triplets.
std::vector<int> sorted_by(int Triplet::* key, int keys, std::span<const Triplet> triplets,
                           const std::vector<int>& order) {
  std::vector<int> next(keys + 1);
  for (const Triplet& entry : triplets) ++next[entry.*key + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<int> sorted(order.size());
  for (const int k : order) sorted[next[triplets[k].*key]++] = k;
  return sorted;
}

}  // namespace

SparseMatrix compress(int rows, int columns, std::span<const Triplet> triplets,
                      std::vector<int>* places) {
  std::vector<int> order(triplets.size());
  std::iota(order.begin(), order.end(), 0);
  order = sorted_by(&Triplet::row, rows, triplets, order);
  order = sorted_by(&Triplet::column, columns, triplets, order);

  SparseMatrix matrix{.rows = rows, .columns = columns, .starts = std::vector<int>(columns + 1)};
  matrix.indices.reserve(triplets.size());
  matrix.values.reserve(triplets.size());
  if (places != nullptr) places->resize(triplets.size());
  const Triplet* last = nullptr;
  for (const int k : order) {
    const Triplet& entry = triplets[k];
    if (last == nullptr || last->row != entry.row || last->column != entry.column) {
      matrix.indices.push_back(entry.row);
      matrix.values.push_back(0);
      ++matrix.starts[entry.column + 1];
    }
    matrix.values.back() += entry.value;
    if (places != nullptr) (*places)[k] = static_cast<int>(matrix.values.size()) - 1;
    last = &entry;
  }
  std::partial_sum(matrix.starts.begin(), matrix.starts.end(), matrix.starts.begin());
  return matrix;
}

void add_product(const SparseMatrix& a, std::span<const double> x, std::span<double> y) {
  for (int j = 0; j < a.columns; ++j) {
    for (int k = a.starts[j]; k < a.starts[j + 1]; ++k) y[a.indices[k]] += a.values[k] * x[j];
  }
}

void add_transposed_product(const SparseMatrix& a, std::span<const double> x, std::span<double> y) {
  for (int j = 0; j < a.columns; ++j) {
    double sum = 0;
    for (int k = a.starts[j]; k < a.starts[j + 1]; ++k) sum += a.values[k] * x[a.indices[k]];
    y[j] += sum;
  }
}

void add_symmetric_product(const SparseMatrix& upper, std::span<const double> x,
                           std::span<double> y) {
  for (int j = 0; j < upper.columns; ++j) {
    for (int k = upper.starts[j]; k < upper.starts[j + 1]; ++k) {
      const int i = upper.indices[k];
      y[i] += upper.values[k] * x[j];
      if (i != j) y[j] += upper.values[k] * x[i];
    }
  }
}

}  // namespace railwatt::linalg
