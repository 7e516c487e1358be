#ifdef __x86_64__
#include "engine/admm/kernel/body.hpp"

namespace railwatt::engine {

Kernel avx2_kernel() {
  return Body<4>::kernel();
}

}  // namespace railwatt::engine
#endif
