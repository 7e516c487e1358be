#include "linalg/ldl_pattern.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "linalg/ordering.hpp"

namespace railwatt::linalg {
namespace {

/// An entry of K belongs to the column of whichever of its two indices is eliminated first.
void sort_sources(const SparseMatrix& upper, std::span<const int> position, LdlPattern& pattern) {
  const auto column_of = [&](int i, int j) { return std::min(position[i], position[j]); };
  pattern.starts.resize(upper.columns + 1);
  for_each_entry(upper, [&](int i, int j, int) { ++pattern.starts[column_of(i, j)]; });
  std::partial_sum(pattern.starts.begin(), pattern.starts.end(), pattern.starts.begin());
  pattern.sources.resize(upper.nonzeros());
  for_each_entry(upper, [&](int i, int j, int k) {
    pattern.sources[--pattern.starts[column_of(i, j)]] = {k, position[i] < position[j] ? j : i};
  });
}

}  // namespace

/// A column has K's own rows, and those of its children in the elimination tree. A column's parent
/// is its first row below the diagonal.
LdlPattern::LdlPattern(const SparseMatrix& upper) : columns(upper.columns) {
  const auto [indices, counts] = fill_reducing_order(upper);
  const int size = upper.columns;
  std::vector<int> position(size);
  for (int j = 0; j < size; ++j) position[indices[j]] = j;
  sort_sources(upper, position, *this);

  std::vector first_child(size, -1);
  std::vector sibling(size, -1);
  std::vector seen_in(size, -1);
  const auto list_rows = [&](int j) {
    const auto begin = static_cast<int>(rows.size());
    const auto add = [&](int row) {
      if (std::exchange(seen_in[row], j) != j) rows.push_back(row);
    };
    for (int k = starts[j]; k < starts[j + 1]; ++k) add(sources[k].row);
    for (int child = first_child[j]; child >= 0; child = sibling[child]) {
      for (int k = columns[child].diagonal + 1; k < columns[child].end; ++k) add(rows[k]);
    }
    std::ranges::sort(std::span(rows).subspan(begin), {}, [&](int row) { return position[row]; });
    return Column{.diagonal = begin, .end = static_cast<int>(rows.size()), .leader = j};
  };

  for (int j = 0; j < size; ++j) {
    Column& column = columns[j];
    if (j > 0 && first_child[j] == j - 1 && counts[j] == counts[j - 1] - 1) {
      column = columns[j - 1];
      ++column.diagonal;
    } else {
      column = list_rows(j);
    }
    column.offset = values - column.diagonal;
    values += counts[j];
    if (counts[j] > 1)
      sibling[j] = std::exchange(first_child[position[rows[column.diagonal + 1]]], j);
  }
}

}  // namespace railwatt::linalg
