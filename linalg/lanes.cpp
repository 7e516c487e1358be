#include "linalg/lanes.hpp"

#include <algorithm>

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
      stride(count == 1 ? 1 : (count + group - 1) / group * group),
      isa(instructions) {}

LaneArray::LaneArray(int size, const LaneLayout& layout, double value)
    : size_(size),
      lanes_(layout.lanes),
      stride_(layout.stride),
      lines_((start(size) + LaneLayout::group - 1) / LaneLayout::group) {
  if (value != 0) std::ranges::fill(all(), value);
}

void LaneArray::fill(int index, double value) {
  std::fill_n(&(*this)(index), stride_, value);
}

void LaneArray::copy(int from, int to) {
  if (from != to) std::copy_n(&(*this)(from), stride_, &(*this)(to));
}

void LaneArray::pad(int index) {
  double* last = &(*this)(index, lanes_ - 1);
  std::fill_n(last + 1, stride_ - lanes_, *last);
}

void LaneArray::pad() {
  if (stride_ == lanes_) return;
  for (int index = 0; index < size_; ++index) pad(index);
}

}  // namespace railwatt::linalg
