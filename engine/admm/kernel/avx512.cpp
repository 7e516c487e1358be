#ifdef __x86_64__
#include "engine/admm/kernel/body.hpp"

namespace railwatt::engine {

Kernel avx512_kernel(linalg::Precision precision) {
  return precision == linalg::Precision::float64 ? kernel_for<double, 8>()
                                                 : kernel_for<float, 16>();
}

}  // namespace railwatt::engine
#endif
