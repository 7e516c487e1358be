#pragma once

#include <span>
#include <vector>

#include "engine/qp/budget.hpp"
#include "engine/qp/entries.hpp"
#include "engine/qp/problem.hpp"
#include "linalg/ldl.hpp"

namespace railwatt::qp {

/// A symmetric matrix in the pattern of  [P + I, A'; A, I],  with its factor. Its unknowns are
/// numbered as in Problem::bounds. One ordering serves every matrix that a solve needs.
class KktMatrix {
 public:
  explicit KktMatrix(const Problem& problem);

  /// Sets each entry of P and A to `value(i, j, entry)`, where i ≤ j are its unknowns, and the rest
  /// of the diagonal to zero.
  template <class Value>
  void assign(const Problem& problem, const Value& value) {
    for (int k = 0; k < size(); ++k) diagonal(k) = 0;
    auto place = places_.begin() + size();
    const int n = problem.variables();
    for_each_entry(problem.p, [&](int i, int j, int k) {
      upper_.values[*place++] = value(i, j, problem.p.values[k]);
    });
    for_each_entry(problem.a, [&](int i, int j, int k) {
      upper_.values[*place++] = value(j, n + i, problem.a.values[k]);
    });
  }
  [[nodiscard]] double& diagonal(int k) { return upper_.values[places_[k]]; }
  [[nodiscard]] int size() const { return upper_.columns; }

  /// False unless there are so many negative pivots and no zero ones, or if the budget expires.
  [[nodiscard]] bool factorise(int negative_pivots, Budget& budget);
  /// Overwrites x with K⁻¹ x.
  void solve(std::span<double> x) { factor_.solve(x); }
  /// y += K x
  void add_product(std::span<const double> x, std::span<double> y) const;

 private:
  std::vector<int> places_;  ///< in upper_: of the diagonal, then of P's entries, then of A's
  linalg::SparseMatrix upper_;
  linalg::Ldl factor_;
};

}  // namespace railwatt::qp
