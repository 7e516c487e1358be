#pragma once

// The entry points of a kernel. Everything below them is inlined, so no code for one instruction
// set is left in a function that other files share.

#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include "engine/admm/kernel/evaluation.hpp"
#include "engine/admm/kernel/kernel.hpp"
#include "engine/admm/kernel/measurement.hpp"
#include "engine/admm/kernel/step.hpp"
#include "engine/admm/kernel/transfer.hpp"

namespace railwatt::engine {
namespace {

/// Changes that have died away become denormal floats, on which x86 is very slow. This flushes
/// them to zero while it lives, and then gives the thread its own mode back.
class FlushDenormals {
#ifdef __SSE__
 public:
  FlushDenormals() { _mm_setcsr(callers_mode_ | flush_results | flush_operands); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
  ~FlushDenormals() { _mm_setcsr(callers_mode_); }

 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_operands = 0x0040;
  unsigned callers_mode_ = _mm_getcsr();
#endif
};

template <auto Function, class... Arguments>
#ifndef __SANITIZE_ADDRESS__  // with the sanitizer's checks, flat kernels take minutes to compile
[[gnu::flatten]]
#endif
void entry(const TileTask& task, Arguments... arguments) {
  [[maybe_unused]] const FlushDenormals flush;
  Function(task, arguments...);
}

template <class T, int Width>
Kernel kernel_for() {
  using P = linalg::Pack<T, Width>;
  Kernel kernel{entry<load_tile<P>>, entry<restart_tile<P>>, entry<advance<P>, int, bool>,
                entry<project<P>>,   entry<measure<P>>,      entry<measure_movements<P>>,
                entry<record_z<P>>,  entry<record_y<P>>,     entry<record_multipliers<P>>};
  if constexpr (std::is_same_v<T, double>) {
    kernel.evaluate_primal = entry<evaluate_primal<P>>;
    kernel.evaluate_lagrangian = entry<evaluate_lagrangian<P>, const DualPoint&>;
  }
  return kernel;
}

}  // namespace
}  // namespace railwatt::engine
