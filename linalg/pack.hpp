#pragma once

// The lanes of one tile as a value with arithmetic. Include it only in a file that is compiled for
// one instruction set: everything has internal linkage, so the linker cannot mix up the versions.

#include <algorithm>
#include <utility>

#include "linalg/tile_array.hpp"

namespace railwatt::linalg {
namespace {

#if defined(__AVX512F__)
constexpr int register_bytes = 64;
#elif defined(__AVX2__)
constexpr int register_bytes = 32;
#else
constexpr int register_bytes = 16;
#endif

template <class T, int Lanes>
struct VectorOf {
  using Type [[gnu::vector_size(Lanes * sizeof(T))]] = T;
};
template <class T>
struct VectorOf<T, 1> {
  using Type = T;
};

/// Calls visit(0) to visit(Count - 1), without a loop.
template <int Count, class Visit>
void unroll(const Visit& visit) {
  [&]<int... K>(std::integer_sequence<int, K...>) {
    (visit(K), ...);
  }(std::make_integer_sequence<int, Count>());
}

/// Combines the lanes of a vector pairwise, in a fixed order.
template <class T, int Lanes, class Combine>
T fold(typename VectorOf<T, Lanes>::Type vector, Combine combine) {
  if constexpr (Lanes == 1) {
    return vector;
  } else {
    typename VectorOf<T, Lanes / 2>::Type halves[2];
    __builtin_memcpy(halves, &vector, sizeof(vector));
    return fold<T, Lanes / 2>(combine(halves[0], halves[1]), combine);
  }
}

/// `Width` numbers of type T in as many registers as they need. A number converts to a pack.
template <class T, int Width>
class Pack {
  static constexpr int part_lanes = std::min<int>(Width, register_bytes / sizeof(T));
  static constexpr int part_count = Width / part_lanes;
  using Vector = typename VectorOf<T, part_lanes>::Type;
  using Doubles = typename VectorOf<double, part_lanes>::Type;

 public:
  using Number = T;
  static constexpr int width = Width;

  Pack() = default;
  Pack(T value) {
    unroll<part_count>([&](int k) { parts_[k] = value - Vector{}; });
  }

  // GCC would copy a whole pack through memory in halves of a register, on which loads stall.
  Pack(const Pack& other) { *this = other; }
  Pack& operator=(const Pack& other) {  // NOLINT(bugprone-unhandled-self-assignment)
    unroll<part_count>([&](int k) { parts_[k] = other.parts_[k]; });
    return *this;
  }
  ~Pack() = default;

  /// Rounds neighbouring doubles, such as those of a LaneArray.
  static Pack load(const double& first) {
    return make([&](int k) {
      Doubles doubles;
      __builtin_memcpy(&doubles, &first + k * part_lanes, sizeof(doubles));
      if constexpr (Width == 1) {
        return doubles;
      } else {
        return __builtin_convertvector(doubles, Vector);
      }
    });
  }

  void store(double& first) const {
    unroll<part_count>([&](int k) {
      if constexpr (Width == 1) {
        first = parts_[k];
      } else {
        const Doubles doubles = __builtin_convertvector(parts_[k], Doubles);
        __builtin_memcpy(&first + k * part_lanes, &doubles, sizeof(doubles));
      }
    });
  }

  friend Pack operator+(const Pack& a, const Pack& b) {
    return make([&](int k) { return a.parts_[k] + b.parts_[k]; });
  }
  friend Pack operator-(const Pack& a, const Pack& b) {
    return make([&](int k) { return a.parts_[k] - b.parts_[k]; });
  }
  friend Pack operator*(const Pack& a, const Pack& b) {
    return make([&](int k) { return a.parts_[k] * b.parts_[k]; });
  }
  friend Pack operator/(const Pack& a, const Pack& b) {
    return make([&](int k) { return a.parts_[k] / b.parts_[k]; });
  }
  friend Pack operator-(const Pack& a) {
    return make([&](int k) { return -a.parts_[k]; });
  }
  void operator+=(const Pack& other) { *this = *this + other; }
  void operator-=(const Pack& other) { *this = *this - other; }

  /// In each lane,  a > b ? yes : no.
  friend Pack if_greater(const Pack& a, const Pack& b, const Pack& yes, const Pack& no) {
    return make([&](int k) { return a.parts_[k] > b.parts_[k] ? yes.parts_[k] : no.parts_[k]; });
  }
  friend Pack min(const Pack& a, const Pack& b) {
    return make([&](int k) { return smaller(a.parts_[k], b.parts_[k]); });
  }
  friend Pack max(const Pack& a, const Pack& b) {
    return make([&](int k) { return greater(a.parts_[k], b.parts_[k]); });
  }
  friend Pack clamp(const Pack& value, const Pack& lower, const Pack& upper) {
    return min(max(value, lower), upper);
  }
  friend Pack abs(const Pack& value) { return max(value, -value); }

  friend T sum(const Pack& pack) {
    return pack.reduce([](auto a, auto b) { return a + b; });
  }
  friend T largest(const Pack& pack) {
    return pack.reduce([](auto a, auto b) { return a > b ? a : b; });
  }

 private:
  static Vector smaller(Vector a, Vector b) { return a < b ? a : b; }
  static Vector greater(Vector a, Vector b) { return a > b ? a : b; }

  template <class Part>
  static Pack make(const Part& part) {
    Pack pack;
    unroll<part_count>([&](int k) { pack.parts_[k] = part(k); });
    return pack;
  }

  template <class Combine>
  [[nodiscard]] T reduce(Combine combine) const {
    Vector all = parts_[0];
    unroll<part_count>([&](int k) { all = k == 0 ? all : combine(all, parts_[k]); });
    return fold<T, part_lanes>(all, combine);
  }

  Vector parts_[part_count];
};

template <class P>
P* packs(TileArray& array, Tile tile) {
  return reinterpret_cast<P*>(array.numbers<typename P::Number>(tile));
}

}  // namespace
}  // namespace railwatt::linalg
