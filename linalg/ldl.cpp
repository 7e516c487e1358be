#include "linalg/ldl.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace railwatt::linalg {
namespace {

constexpr std::size_t multiplications_between_polls = 50'000'000;

}  // namespace

Ldl::Ldl(const SparseMatrix& upper)
    : pattern_(upper),
      values_(std::make_unique_for_overwrite<double[]>(pattern_.values)),
      first_waiting_(upper.columns),
      waiting_(upper.columns),
      places_(upper.columns),
      update_(upper.columns) {}

bool Ldl::factorise(std::span<const double> values, const std::function<bool()>& stop) {
  std::ranges::fill(first_waiting_, -1);
  for (int j = 0; j < size(); ++j) {
    const auto [diagonal, end, offset, leader] = pattern_.columns[j];
    for (int k = diagonal; j == leader && k < end; ++k) places_[pattern_.rows[k]] = k;
    double* by_place = values_.get() + offset;
    const std::span column(by_place + diagonal, by_place + end);
    std::ranges::fill(column, 0.0);
    for (int k = pattern_.starts[j]; k < pattern_.starts[j + 1]; ++k)
      by_place[places_[pattern_.sources[k].row]] = values[pattern_.sources[k].entry];

    for (int last = first_waiting_[pattern_.rows[diagonal]]; last >= 0;) {
      const auto [row, next] = waiting_[last];
      subtract_supernode(last, by_place);
      enlist(std::exchange(last, next), row + 1);
    }
    subtract_columns(leader, j, diagonal, column);

    if (!std::isnormal(column[0])) return false;
    const double inverse = 1 / column[0];
    for (double& value : column.subspan(1)) value *= inverse;
    if (j + 1 < size() && pattern_.columns[j + 1].leader != leader) enlist(j, diagonal + 1);

    if (multiplications_ < multiplications_between_polls) continue;
    multiplications_ = 0;
    if (stop && stop()) return false;
  }
  return true;
}

/// Lets the supernode that ends with column `last` wait for the column of one of its rows.
void Ldl::enlist(int last, int row) {
  if (row == pattern_.columns[last].end) return;
  waiting_[last] = {row, std::exchange(first_waiting_[pattern_.rows[row]], last)};
}

/// Subtracts  l_k d_k l_k[row]  from `row` downwards, for some columns k of one supernode. Four at
/// a time, so that the target is read and written less often.
void Ldl::subtract_columns(int first, int end, int row, std::span<double> target) {
  struct Term {
    const double* values;
    double factor;
  };
  const auto term = [&](int k) {
    const double* by_place = values_.get() + pattern_.columns[k].offset;
    return Term{by_place + row, by_place[row] * by_place[pattern_.columns[k].diagonal]};
  };
  double* __restrict sums = target.data();
  int k = first;
  for (; k + 4 <= end; k += 4) {
    const Term a = term(k);
    const Term b = term(k + 1);
    const Term c = term(k + 2);
    const Term d = term(k + 3);
    for (std::size_t i = 0; i < target.size(); ++i) {
      sums[i] -= (a.factor * a.values[i] + b.factor * b.values[i]) +
                 (c.factor * c.values[i] + d.factor * d.values[i]);
    }
  }
  for (; k < end; ++k) {
    const Term a = term(k);
    for (std::size_t i = 0; i < target.size(); ++i) sums[i] -= a.factor * a.values[i];
  }
  multiplications_ += target.size() * (end - first);
}

/// From the column that it is waiting for. A narrow one is not worth adding up first.
void Ldl::subtract_supernode(int last, double* target) {
  const auto [diagonal, end, offset, leader] = pattern_.columns[last];
  const int row = waiting_[last].row;
  if (leader == last) {
    const double* by_place = values_.get() + offset;
    const double factor = by_place[row] * by_place[diagonal];
    for (int k = row; k < end; ++k) target[places_[pattern_.rows[k]]] -= factor * by_place[k];
    multiplications_ += end - row;
    return;
  }
  subtract_columns(leader, last + 1, row, std::span(update_).first(end - row));
  for (int k = row; k < end; ++k)
    target[places_[pattern_.rows[k]]] += std::exchange(update_[k - row], 0);
}

void Ldl::solve(std::span<double> x) const {
  for (int j = 0; j < size(); ++j) {
    const auto [index, pivot, rows, values] = column(j);
    const double known = x[index];
    for (std::size_t k = 0; k < rows.size(); ++k) x[rows[k]] -= values[k] * known;
    x[index] = known / pivot;
  }
  for (int j = size() - 1; j >= 0; --j) {
    const auto [index, pivot, rows, values] = column(j);
    double even = x[index];  // two sums halve the chain of additions that a long column waits for
    double odd = 0;
    std::size_t k = rows.size();
    for (; k >= 2; k -= 2) {
      odd -= values[k - 1] * x[rows[k - 1]];
      even -= values[k - 2] * x[rows[k - 2]];
    }
    if (k > 0) odd -= values[0] * x[rows[0]];
    x[index] = even + odd;
  }
}

int Ldl::negative_pivots() const {
  int count = 0;
  for (int j = 0; j < size(); ++j) count += column(j).pivot < 0 ? 1 : 0;
  return count;
}

}  // namespace railwatt::linalg
