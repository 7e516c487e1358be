#include "engine/admm/kernel/body.hpp"

namespace railwatt::engine {

Kernel portable_kernel(linalg::Precision precision, int width) {
  if (width == 1) return kernel_for<double, 1>();
  return precision == linalg::Precision::float64 ? kernel_for<double, 8>() : kernel_for<float, 8>();
}

}  // namespace railwatt::engine
