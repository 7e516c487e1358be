#include "linalg/lanes.hpp"

#include <algorithm>
#include <bit>

namespace railwatt::linalg {

Isa widest_isa() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return Isa::avx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return Isa::avx2;
#endif
  return Isa::portable;
}

LaneLayout::LaneLayout(int count, Isa instructions)
    : lanes(count),
      width(std::min<int>(std::bit_ceil<unsigned>(count), 2 << static_cast<int>(instructions))),
      tiles((count + width - 1) / width) {}

LaneArray::LaneArray(int size, const LaneLayout& layout, double value)
    : size_(size),
      lanes_(layout.lanes),
      tiles_(layout.tiles),
      shift_(std::countr_zero<unsigned>(layout.width)),
      lines_((start(tiles_) + 7) / 8) {
  if (value != 0) std::ranges::fill(all(), value);
}

void LaneArray::fill(int index, double value) {
  for (int k = 0; k < tiles_; ++k) std::fill_n(&(*this)(index, k << shift_), 1 << shift_, value);
}

void LaneArray::copy(int from, int to) {
  for (int k = 0; k < tiles_; ++k) {
    std::copy_n(&(*this)(from, k << shift_), 1 << shift_, &(*this)(to, k << shift_));
  }
}

void LaneArray::pad(int index) {
  double* last = &(*this)(index, lanes_ - 1);
  std::fill_n(last + 1, (tiles_ << shift_) - lanes_, *last);
}

void LaneArray::pad() {
  if (tiles_ << shift_ == lanes_) return;
  for (int index = 0; index < size_; ++index) pad(index);
}

}  // namespace railwatt::linalg
