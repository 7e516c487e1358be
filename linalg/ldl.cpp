#include "linalg/ldl.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>
#include <stdexcept>

#include "linalg/cholmod_factor.hpp"

namespace railwatt::linalg {

Ldl::Ldl() = default;
Ldl::Ldl(Ldl&&) noexcept = default;
Ldl& Ldl::operator=(Ldl&&) noexcept = default;
Ldl::~Ldl() = default;

Ldl::Ldl(const SparseMatrix& upper) : inverse_pivots_(upper.columns) {
  if (upper.columns == 0) return;
  factor_ = std::make_unique<CholmodFactor>(upper);
  std::vector<double> identity(upper.nonzeros());  // in K's pattern; factorising it lays out L
  for (int j = 0; j < upper.columns; ++j) {
    for (int k = upper.starts[j]; k < upper.starts[j + 1]; ++k)
      identity[k] = upper.indices[k] == j ? 1 : 0;
  }
  if (!factor_->factorise(identity)) throw std::logic_error("a matrix lacks a diagonal entry");
  schedule_links();
}

/// Columns of L are short, so a loop for each would spend its time on mispredicted branches. The
/// links form one flat list instead, sorted by height in the elimination tree: neighbours in the
/// list then seldom wait for each other's result.
void Ldl::schedule_links() {
  const std::span<const int> order = factor_->order();
  std::vector<int> height(order.size());
  std::size_t count = 0;
  for (int j = 0; j < std::ssize(order); ++j) {
    const std::span<const int> rows = factor_->column(j).rows;
    count += rows.size();
    if (!rows.empty()) height[rows[0]] = std::max(height[rows[0]], height[j] + 1);
  }
  schedule_.resize(order.size());
  std::iota(schedule_.begin(), schedule_.end(), 0);
  std::ranges::stable_sort(schedule_, {}, [&](int j) { return height[j]; });

  links_.reserve(count);
  for (const int j : schedule_) {
    for (const int row : factor_->column(j).rows)
      links_.push_back({.row = order[row], .column = order[j]});
  }
}

bool Ldl::factorise(std::span<const double> values) {
  if (!factor_) return true;
  if (!factor_->factorise(values)) return false;
  const std::span<const int> order = factor_->order();
  auto link = links_.begin();
  for (const int j : schedule_) {
    const CholmodFactor::Column column = factor_->column(j);
    inverse_pivots_[order[j]] = 1 / column.pivot;
    for (const double value : column.values) (link++)->value = value;
  }
  return true;
}

void Ldl::solve(std::span<double> x) const {
  for (const Link& link : links_) x[link.row] -= link.value * x[link.column];
  for (std::size_t j = 0; j < inverse_pivots_.size(); ++j) x[j] *= inverse_pivots_[j];
  for (const Link& link : links_ | std::views::reverse) x[link.column] -= link.value * x[link.row];
}

int Ldl::negative_pivots() const {
  return static_cast<int>(std::ranges::count_if(inverse_pivots_, [](double d) { return d < 0; }));
}

}  // namespace railwatt::linalg
