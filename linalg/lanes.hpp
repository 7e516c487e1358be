#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace railwatt::linalg {

/// The vector instructions that kernels are compiled for. Portable is SSE2 or NEON.
enum class Isa { portable, avx2, avx512 };

/// The widest that this processor runs.
[[nodiscard]] Isa widest_isa();

/// How lanes are cut into tiles, each as wide as one vector register.
struct LaneLayout {
  /// The narrowest register of `instructions` that holds all lanes, or else the widest.
  explicit LaneLayout(int count = 1, Isa instructions = widest_isa());

  int lanes;
  int width;
  int tiles;
};

/// A number for each index and lane, stored [tile][index][lane in tile] and aligned for vectors.
/// With one lane it is a plain array.
class LaneArray {
 public:
  LaneArray() = default;
  LaneArray(int size, const LaneLayout& layout, double value = 0);

  [[nodiscard]] int size() const { return size_; }

  [[nodiscard]] double& operator()(int index, int lane = 0) { return tile(0)[place(index, lane)]; }
  [[nodiscard]] double operator()(int index, int lane = 0) const {
    return tile(0)[place(index, lane)];
  }

  [[nodiscard]] double* tile(int k) { return reinterpret_cast<double*>(lines_.data()) + start(k); }
  [[nodiscard]] const double* tile(int k) const {
    return reinterpret_cast<const double*>(lines_.data()) + start(k);
  }

  /// Every number, those of the last tile's spare lanes included.
  [[nodiscard]] std::span<double> all() { return {tile(0), start(tiles_)}; }
  [[nodiscard]] std::span<const double> all() const { return {tile(0), start(tiles_)}; }

  /// Sets one index in every lane.
  void fill(int index, double value);
  /// Copies one index to another in every lane.
  void copy(int from, int to);
  /// Repeats the last lane in the spare ones, so that they never hold the largest of anything.
  void pad(int index);
  void pad();

 private:
  struct alignas(64) CacheLine {
    double values[8];
  };

  [[nodiscard]] std::size_t start(int k) const {
    return static_cast<std::size_t>(k) * size_ << shift_;
  }
  [[nodiscard]] std::size_t place(int index, int lane) const {
    return start(lane >> shift_) + (static_cast<std::size_t>(index) << shift_) +
           (lane & ((1 << shift_) - 1));
  }

  int size_ = 0;
  int lanes_ = 0;
  int tiles_ = 0;
  int shift_ = 0;  ///< log2 of the width
  std::vector<CacheLine> lines_;
};

}  // namespace railwatt::linalg
