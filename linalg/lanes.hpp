#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace railwatt::linalg {

/// The vector instructions that kernels are compiled for. Portable is SSE2 or NEON.
enum class Isa { portable, avx2, avx512 };

/// The widest that this processor runs.
[[nodiscard]] Isa widest_isa();

/// A number of lanes, and the instructions that work on them.
struct LaneLayout {
  /// Several lanes are padded to a multiple of this, which is one cache line of doubles.
  static constexpr int group = 8;

  explicit LaneLayout(int count = 1, Isa instructions = widest_isa());

  int lanes;
  int stride;  ///< the lanes with their padding
  Isa isa;
};

/// The unit in which arrays of lanes are allocated, so that they are aligned for any vector.
struct alignas(64) CacheLine {
  double values[LaneLayout::group];
};

/// A number for each index and lane, with the lanes of one index side by side.
/// With one lane it is a plain array.
class LaneArray {
 public:
  LaneArray() = default;
  LaneArray(int size, const LaneLayout& layout, double value = 0);

  [[nodiscard]] int size() const { return size_; }

  [[nodiscard]] double& operator()(int index, int lane = 0) { return data()[start(index) + lane]; }
  [[nodiscard]] const double& operator()(int index, int lane = 0) const {
    return data()[start(index) + lane];
  }

  /// Every number, the padding included.
  [[nodiscard]] std::span<double> all() { return {data(), start(size_)}; }
  [[nodiscard]] std::span<const double> all() const { return {data(), start(size_)}; }

  /// Sets one index in every lane.
  void fill(int index, double value);
  /// Copies one index to another in every lane.
  void copy(int from, int to);
  /// Repeats the last lane in the padding, so that the padding never holds the largest of anything.
  void pad(int index);
  void pad();

 private:
  [[nodiscard]] double* data() { return reinterpret_cast<double*>(lines_.data()); }
  [[nodiscard]] const double* data() const {
    return reinterpret_cast<const double*>(lines_.data());
  }
  [[nodiscard]] std::size_t start(int index) const {
    return static_cast<std::size_t>(index) * stride_;
  }

  int size_ = 0;
  int lanes_ = 0;
  int stride_ = 0;
  std::vector<CacheLine> lines_;
};

}  // namespace railwatt::linalg
