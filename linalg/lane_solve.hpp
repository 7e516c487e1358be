#pragma once

// Triangular solves on packs. Like pack.hpp, it is compiled once for each instruction set.

#include <ranges>

#include "linalg/lane_factor.hpp"
#include "linalg/pack.hpp"

namespace railwatt::linalg {
namespace {

/// One panel of a LaneFactor, whose width is a constant.
template <class P, int Width>
class PanelView {
 public:
  using T = typename P::Number;

  PanelView(const LaneFactor& factor, const LaneFactor::Panel& panel)
      : height_(panel.height),
        own_(factor.indices() + panel.first_index),
        inverse_pivots_(factor.values<T>() + panel.first_value) {}

  /// Its part of  x ← D⁻¹ L⁻¹ x.
  void forward(P* x) const {
    P own[Width];
    unroll<Width>([&](int i) {
      own[i] = x[own_[i]];
      unroll<Width>([&](int j) {
        if (j < i) own[i] -= within(i, j) * own[j];
      });
      x[own_[i]] = inverse_pivots_[i] * own[i];
    });
    const T* values = below();
    for (int k = 0; k < height_; ++k, values += Width) {
      P& target = x[own_[Width + k]];
      P rest = target;
      unroll<Width>([&](int j) { rest -= values[j] * own[j]; });
      target = rest;
    }
  }

  /// Its part of  x ← L⁻ᵀ x. The nearest rows were found last, and so are read last.
  void backward(P* x) const {
    P own[Width];
    unroll<Width>([&](int j) { own[j] = x[own_[j]]; });
    for (int k = height_ - 1; k >= 0; --k) {
      const P known = x[own_[Width + k]];
      unroll<Width>([&](int j) { own[j] -= below()[k * Width + j] * known; });
    }
    unroll<Width>([&](int from_last) {
      const int i = Width - 1 - from_last;
      unroll<Width>([&](int j) {
        if (j < i) own[j] -= within(i, j) * own[i];
      });
      x[own_[i]] = own[i];
    });
  }

 private:
  [[nodiscard]] T within(int row, int column) const {
    return inverse_pivots_[Width + row * (row - 1) / 2 + column];
  }
  [[nodiscard]] const T* below() const { return inverse_pivots_ + Width * (Width + 1) / 2; }

  int height_;
  const int* own_;
  const T* inverse_pivots_;
};

template <class P, int Width = 1, class Visit>
void with_view(const LaneFactor& factor, const LaneFactor::Panel& panel, const Visit& visit) {
  if (Width == LaneFactor::widest_panel || panel.width == Width) {
    visit(PanelView<P, Width>(factor, panel));
  } else if constexpr (Width < LaneFactor::widest_panel) {
    with_view<P, Width + 1>(factor, panel, visit);
  }
}

/// Overwrites `x` with K⁻¹ x in every lane.
template <class P>
void solve(const LaneFactor& factor, P* x) {
  for (const LaneFactor::Panel& panel : factor.panels())
    with_view<P>(factor, panel, [x](const auto& view) { view.forward(x); });
  for (const LaneFactor::Panel& panel : factor.panels() | std::views::reverse)
    with_view<P>(factor, panel, [x](const auto& view) { view.backward(x); });
}

}  // namespace
}  // namespace railwatt::linalg
