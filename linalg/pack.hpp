#pragma once

// One tile's lanes as a value with arithmetic. Include it only in a file that is compiled for one
// instruction set: the functions have internal linkage, so the linker cannot mix up their versions.

#include <ranges>
#include <span>

#include "linalg/lanes.hpp"
#include "linalg/ldl.hpp"

namespace railwatt::linalg {

template <int Width>
struct PackOf {
  using Type [[gnu::vector_size(Width * sizeof(double))]] = double;
};
template <>
struct PackOf<1> {
  using Type = double;
};

template <int Width>
using Pack = typename PackOf<Width>::Type;

template <class P>
static P* packs(LaneArray& array, int tile) {
  return reinterpret_cast<P*>(array.tile(tile));
}
template <class P>
static const P* packs(const LaneArray& array, int tile) {
  return reinterpret_cast<const P*>(array.tile(tile));
}

template <class P>
static P splat(double value) {
  return value - P{};
}
template <class P>
static P min(P a, P b) {
  return a < b ? a : b;
}
template <class P>
static P max(P a, P b) {
  return a > b ? a : b;
}
template <class P>
static P clamp(P value, P lower, P upper) {
  return min(max(value, lower), upper);
}
template <class P>
static P abs(P value) {
  return max(value, -value);
}

/// Combines the lanes pairwise, in a fixed order.
template <class P, class Combine>
static double fold(P pack, Combine combine) {
  if constexpr (sizeof(P) == sizeof(double)) {
    return pack;
  } else {
    Pack<sizeof(P) / sizeof(double) / 2> halves[2];
    __builtin_memcpy(halves, &pack, sizeof(P));
    return fold(combine(halves[0], halves[1]), combine);
  }
}
template <class P>
static double sum(P pack) {
  return fold(pack, [](auto a, auto b) { return a + b; });
}
template <class P>
static double largest(P pack) {
  return fold(pack, [](auto a, auto b) { return max(a, b); });
}

/// The pack that starts `offset` numbers into the array.
template <class P>
static P& at(P* array, int offset) {
  return *reinterpret_cast<P*>(reinterpret_cast<double*>(array) + offset);
}

/// y -= M x in every lane, entry by entry, so x may be y. The indices are offsets in numbers.
template <class P>
static void subtract_product(std::span<const Triplet> m, P* x, P* y) {
#pragma GCC unroll 4
  for (const Triplet& entry : m) at(y, entry.row) -= entry.value * at(x, entry.column);
}

/// Overwrites `x` with K⁻¹ x in every lane. The factor's stride must be the pack's width.
template <class P>
static void solve(const Ldl& factor, P* x) {
  const std::span<const Triplet> links = factor.links();
  subtract_product(links, x, x);
  P* next = x;
#pragma GCC unroll 4
  for (const double inverse : factor.inverse_pivots()) *next++ *= inverse;
#pragma GCC unroll 4
  for (const Triplet& link : std::views::reverse(links)) {
    at(x, link.column) -= link.value * at(x, link.row);
  }
}

}  // namespace railwatt::linalg
