#include "engine/admm/kernel/body.hpp"

namespace railwatt::engine {

Kernel choose_kernel(const linalg::LaneLayout& layout) {
#ifdef __x86_64__
  if (layout.width == 8) return avx512_kernel();
  if (layout.width == 4) return avx2_kernel();
#endif
  return layout.width == 2 ? Body<2>::kernel() : Body<1>::kernel();
}

}  // namespace railwatt::engine
