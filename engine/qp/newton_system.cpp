#include "engine/qp/newton_system.hpp"

#include <algorithm>

#include "engine/qp/entries.hpp"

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

NewtonSystem::NewtonSystem(const Problem& problem)
    : problem_(problem), matrix_(pattern(problem, places_)), factor_(matrix_) {
  std::vector<double> counts(matrix_.columns, 1);
  for (const linalg::Ldl::Link& link : factor_.links()) ++counts[link.column];
  for (const double count : counts) {
    solve_work_ += 2 * count + 8;
    step_work_ += count * count / 2;
  }
  step_work_ += 8 * solve_work_;
}

bool NewtonSystem::factorise(double gamma, const std::vector<double>& stiffness) {
  if (gamma == gamma_ && stiffness == stiffness_) return true;
  const int n = problem_.variables();
  const int m = problem_.rows();
  std::ranges::fill(matrix_.values, 0);
  auto place = places_.begin();
  const auto add = [&](double value) { matrix_.values[*place++] += value; };
  for (int j = 0; j < n; ++j) add(gamma + stiffness[m + j]);
  for (int i = 0; i < m; ++i) add(stiffness[i] > 0 ? -1 / stiffness[i] : -1);
  for (const double value : problem_.p.values) add(value);
  for_each_entry(problem_.a,
                 [&](int i, int, int k) { add(stiffness[i] > 0 ? problem_.a.values[k] : 0); });

  ++factorisations_;
  const bool sound = factor_.factorise(matrix_.values) && factor_.negative_pivots() == m;
  gamma_ = sound ? gamma : 0;
  stiffness_ = stiffness;
  return sound;
}

/// The factor is not pivoted for stability, so a step of iterative refinement follows the solve.
void NewtonSystem::solve(std::span<double> r) {
  unknowns_.assign(matrix_.columns, 0);
  std::ranges::copy(r, unknowns_.begin());
  factor_.solve(unknowns_);

  correction_.assign(matrix_.columns, 0);
  linalg::add_symmetric_product(matrix_, unknowns_, correction_);
  for (std::size_t j = 0; j < r.size(); ++j) correction_[j] -= r[j];
  factor_.solve(correction_);
  for (std::size_t j = 0; j < r.size(); ++j) r[j] = unknowns_[j] - correction_[j];
}

}  // namespace railwatt::qp
