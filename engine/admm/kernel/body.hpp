#pragma once

// The kernel for any pack P. The notation is that of splitting.hpp and projection.hpp.

#include "engine/admm/kernel/kernel.hpp"
#include "engine/admm/kernel/readings.hpp"
#include "engine/admm/kernel/sweep.hpp"

namespace railwatt::engine {
namespace {

/// Entry points. Everything below them is inlined, so no code for this instruction set is left in
/// a function that other files share.
template <int Width>
struct Body {
  using P = linalg::Pack<Width>;

  [[gnu::flatten]] static void restart(const Tile& tile) { Sweep<P>(tile).restart(); }

  [[gnu::flatten]] static void step(const Tile& tile, int k) {
    Sweep<P>(tile).template step<false>(k);
  }

  [[gnu::flatten]] static void test(const Tile& tile, int k) {
    Sweep<P>(tile).template step<true>(k);
    read_rows<P>(tile);
  }

  [[gnu::flatten]] static void duality_gap(const Tile& tile) { read_costs<P>(tile); }

  [[gnu::flatten]] static void add_movements(const Tile& tile) { read_movements<P>(tile); }

  static Kernel kernel() { return {restart, step, test, duality_gap, add_movements}; }
};

}  // namespace
}  // namespace railwatt::engine
