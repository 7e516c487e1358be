#include "engine/admm/tiling.hpp"

namespace railwatt::engine {
namespace {

using linalg::Isa;
using linalg::Precision;

constexpr int narrow_tile = linalg::LaneLayout::group;
constexpr int wide_tile = 2 * narrow_tile;

Kernel choose_kernel([[maybe_unused]] Isa isa, Precision precision, int width) {
#ifdef __x86_64__
  const bool fills_avx512 = width == (precision == Precision::float32 ? wide_tile : narrow_tile);
  if (isa == Isa::avx512 && fills_avx512) return avx512_kernel(precision);
  if (isa != Isa::portable && width > 1) return avx2_kernel(precision, width);
#endif
  return portable_kernel(precision, width);
}

}  // namespace

/// A wide tile reads each index and coefficient once for more lanes. A problem of one block still
/// gets two tiles if it can, so that a second thread has work.
std::vector<TileKernel> cut_into_tiles(const Problem& problem, Precision precision) {
  const linalg::LaneLayout& layout = problem.layout;
  const bool may_be_wide = precision == Precision::float32 && layout.isa != Isa::portable &&
                           (layout.stride > wide_tile || !problem.consensus.empty());
  std::vector<TileKernel> tiles;
  for (int lane = 0; lane < layout.stride; lane += tiles.back().tile.width) {
    int width = may_be_wide && layout.stride - lane >= wide_tile ? wide_tile : narrow_tile;
    if (layout.stride == 1) width = 1;
    tiles.push_back({{lane, width}, choose_kernel(layout.isa, precision, width)});
  }
  return tiles;
}

}  // namespace railwatt::engine
