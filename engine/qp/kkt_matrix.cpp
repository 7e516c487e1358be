#include "engine/qp/kkt_matrix.hpp"

namespace railwatt::qp {
namespace {

linalg::SparseMatrix pattern(const Problem& problem, std::vector<int>& places) {
  const int n = problem.variables();
  const int size = n + problem.rows();
  std::vector<linalg::Triplet> entries;
  entries.reserve(size + problem.p.nonzeros() + problem.a.nonzeros());
  for (int k = 0; k < size; ++k) entries.push_back({k, k});
  for_each_entry(problem.p, [&](int i, int j, int) { entries.push_back({i, j}); });
  for_each_entry(problem.a, [&](int i, int j, int) { entries.push_back({j, n + i}); });
  return linalg::compress(size, size, entries, &places);
}

}  // namespace

KktMatrix::KktMatrix(const Problem& problem) : upper_(pattern(problem, places_)), factor_(upper_) {}

bool KktMatrix::factorise(int negative_pivots, Budget& budget) {
  ++budget.factorisations;
  return factor_.factorise(upper_.values, budget.stop()) &&
         factor_.negative_pivots() == negative_pivots;
}

/// Each column ends with its diagonal entry.
void KktMatrix::add_product(std::span<const double> x, std::span<double> y) const {
  for (int j = 0; j < size(); ++j) {
    const int last = upper_.starts[j + 1] - 1;
    const double x_j = x[j];
    double sum = upper_.values[last] * x_j;
    for (int k = upper_.starts[j]; k < last; ++k) {
      sum += upper_.values[k] * x[upper_.indices[k]];
      y[upper_.indices[k]] += upper_.values[k] * x_j;
    }
    y[j] += sum;
  }
}

}  // namespace railwatt::qp
