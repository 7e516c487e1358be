#include "linalg/lane_factor.hpp"

#include <algorithm>
#include <numeric>

namespace railwatt::linalg {
namespace {

/// A stable counting sort of `order` by a key from 0 to its size.
void sort_by_key(std::vector<int>& order, const std::vector<int>& keys) {
  std::vector<int> next(order.size() + 2);
  for (const int key : keys) ++next[key + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<int> sorted(order.size());
  for (const int item : order) sorted[next[keys[item]]++] = item;
  order = std::move(sorted);
}

/// The rows of L, or those of L' if `transposed`.
LaneFactor::Triangle rows_of(const Ldl& factor, bool transposed) {
  const auto links = factor.links();
  const auto count = static_cast<int>(links.size());
  const auto for_each_link = [&](const auto& visit) {
    if (transposed) {
      for (int k = count - 1; k >= 0; --k) visit(k, links[k].column, links[k].row);
    } else {
      for (int k = 0; k < count; ++k) visit(k, links[k].row, links[k].column);
    }
  };

  const std::size_t size = factor.inverse_pivots().size();
  std::vector<int> lengths(size);
  std::vector<int> levels(size);
  for_each_link([&](int, int target, int source) {
    ++lengths[target];
    levels[target] = std::max(levels[target], levels[source] + 1);
  });
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  sort_by_key(order, lengths);
  sort_by_key(order, levels);

  LaneFactor::Triangle triangle{.indices = std::vector<int>(count),
                                .links = std::vector<int>(count)};
  triangle.rows.reserve(size);
  std::vector<int> next(size);
  int end = 0;
  for (const int target : order) {
    next[target] = end;
    end += lengths[target];
    if (transposed || lengths[target] > 0) triangle.rows.push_back({target, end});
  }
  for_each_link([&](int link, int target, int source) {
    triangle.indices[next[target]] = source;
    triangle.links[next[target]++] = link;
  });
  return triangle;
}

template <class T>
void copy_values(const Ldl& factor, const LaneFactor::Triangle& triangle, std::vector<T>& values) {
  const auto links = factor.links();
  values.resize(links.size());
  std::ranges::transform(triangle.links, values.begin(),
                         [links](int link) { return static_cast<T>(links[link].value); });
}

}  // namespace

LaneFactor::LaneFactor(const Ldl& factor)
    : lower_(rows_of(factor, false)), upper_(rows_of(factor, true)) {
  for (const Precision precision : {Precision::float32, Precision::float64}) {
    values_.with(precision, [&](auto& values) {
      values.lower.reserve(factor.links().size());
      values.upper.reserve(factor.links().size());
      values.inverse_pivots.reserve(factor.inverse_pivots().size());
    });
  }
}

void LaneFactor::load(const Ldl& factor, Precision precision) {
  values_.with(precision, [&](auto& values) {
    copy_values(factor, lower_, values.lower);
    copy_values(factor, upper_, values.upper);
    values.inverse_pivots.assign(factor.inverse_pivots().begin(), factor.inverse_pivots().end());
  });
}

}  // namespace railwatt::linalg
