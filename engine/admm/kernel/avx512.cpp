#ifdef __x86_64__
#include "engine/admm/kernel/body.hpp"

namespace railwatt::engine {

Kernel avx512_kernel() {
  return Body<8>::kernel();
}

}  // namespace railwatt::engine
#endif
