#ifdef __x86_64__
#include "engine/admm/kernel/body.hpp"

namespace railwatt::engine {

Kernel avx2_kernel(linalg::Precision precision, int width) {
  if (precision == linalg::Precision::float64) return kernel_for<double, 8>();
  return width == 8 ? kernel_for<float, 8>() : kernel_for<float, 16>();
}

}  // namespace railwatt::engine
#endif
