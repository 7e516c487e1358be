#pragma once

#include <memory>
#include <type_traits>

#include "linalg/lanes.hpp"

namespace railwatt::linalg {

enum class Precision { float32, float64 };

/// One version of `Data` for each precision.
template <template <class> class Data>
struct ByPrecision {
  Data<float> float32;
  Data<double> float64;

  template <class T>
  [[nodiscard]] const Data<T>& get() const {
    if constexpr (std::is_same_v<T, float>) {
      return float32;
    } else {
      return float64;
    }
  }

  /// Calls `visit` with the version of one precision.
  template <class Visit>
  void with(Precision precision, const Visit& visit) {
    precision == Precision::float32 ? visit(float32) : visit(float64);
  }
};

/// Neighbouring lanes that one thread works on at once.
struct Tile {
  int first_lane = 0;
  int width = 1;
};

/// A kernel's working array in either precision, stored [tile][index][lane in tile]. It starts
/// uninitialised, so the half that single precision leaves unused is never touched.
class TileArray {
 public:
  TileArray(int size, const LaneLayout& layout)
      : size_(size), lines_(new CacheLine[size_ * layout.stride / LaneLayout::group + 1]) {}

  template <class T>
  [[nodiscard]] T* numbers(Tile tile) {
    return reinterpret_cast<T*>(lines_.get()) + size_ * tile.first_lane;
  }

 private:
  std::size_t size_;
  std::unique_ptr<CacheLine[]> lines_;
};

}  // namespace railwatt::linalg
