#pragma once

#include "engine/admm/kernel/kernel.hpp"
#include "linalg/pack.hpp"

namespace railwatt::engine {
namespace {

/// A column a_j of A. If the number of its entries is a constant, its loops are unrolled.
template <class P, int Entries>
class SparseColumn {
 public:
  using T = typename P::Number;

  SparseColumn(const int* rows, const T* values, int /*count*/) {
    linalg::unroll<Entries>([&](int k) {
      rows_[k] = rows[k];
      values_[k] = values[k];
    });
  }

  [[nodiscard]] P dot(const P* by_row) const {
    P product = values_[0] * by_row[rows_[0]];
    linalg::unroll<Entries - 1>([&](int k) { product += values_[k + 1] * by_row[rows_[k + 1]]; });
    return product;
  }

  void add_to(P* by_row, const P& factor) const {
    linalg::unroll<Entries>([&](int k) { by_row[rows_[k]] += values_[k] * factor; });
  }

 private:
  int rows_[Entries];
  T values_[Entries];
};

template <class P>
class SparseColumn<P, 0> {
 public:
  using T = typename P::Number;

  SparseColumn(const int* rows, const T* values, int count)
      : rows_(rows), values_(values), count_(count) {}

  [[nodiscard]] P dot(const P* by_row) const {
    P product = 0;
    for (int k = 0; k < count_; ++k) product += values_[k] * by_row[rows_[k]];
    return product;
  }

  void add_to(P* by_row, const P& factor) const {
    for (int k = 0; k < count_; ++k) by_row[rows_[k]] += values_[k] * factor;
  }

 private:
  const int* rows_;
  const T* values_;
  int count_;
};

/// One tile of a block as arrays of packs.
template <class P>
struct TileView {
  using T = typename P::Number;

  explicit TileView(const TileTask& tile_task) : task(tile_task) {}

  [[nodiscard]] P* of(linalg::TileArray& array) const { return linalg::packs<P>(array, task.tile); }
  [[nodiscard]] P read(const linalg::LaneArray& array, int index) const {
    return P::load(array(index, task.tile.first_lane));
  }
  void write(linalg::LaneArray& array, int index, const P& value) const {
    value.store(array(index, task.tile.first_lane));
  }
  [[nodiscard]] double expected(const P& value) const { return sum(probability * value); }

  template <int Entries = 0>
  [[nodiscard]] SparseColumn<P, Entries> column(int j) const {
    return {indices + starts[j], values + starts[j], starts[j + 1] - starts[j]};
  }

  const TileTask& task;
  BlockState& state = task.state;
  const int rows = state.block.a.rows;
  const int columns = state.block.a.columns;
  const int* starts = state.block.a.starts.data();
  const int* indices = state.block.a.indices.data();
  const T* values = state.constants.get<T>().a_values.data();
  const ColumnShape* shapes = state.shapes.data();
  const typename StepConstants<T>::Prox* proxes = state.constants.get<T>().proxes.data();
  const typename StepConstants<T>::Kink* kinks = state.constants.get<T>().kinks.data();
  const P probability = read(task.probabilities, 0);

  P* u = of(state.work.u);
  P* w0 = of(state.work.w0);
  P* z = of(state.work.z);
  P* x = of(state.work.x);
  P* x0 = of(state.work.x0);
  P* lower = of(state.work.lower);
  P* upper = of(state.work.upper);
  P* lane_pieces = of(state.work.lane_pieces);
  P* minus_b = of(state.work.minus_b);
  P* unknowns = of(state.work.unknowns);
  P* right_side = of(state.work.right_side);
};

}  // namespace
}  // namespace railwatt::engine
